find_package(benchmark 1.7 REQUIRED)

# scripts/bench builds it.
add_executable(steertwin_benchmarks EXCLUDE_FROM_ALL
  campaign_benchmarks.cpp log_benchmarks.cpp scenario_benchmarks.cpp)
target_link_libraries(steertwin_benchmarks PRIVATE steertwin_reports benchmark::benchmark_main)
target_compile_definitions(steertwin_benchmarks PRIVATE
  STEERTWIN_BENCHMARK_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
