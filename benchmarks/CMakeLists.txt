find_package(benchmark 1.7 REQUIRED)

# Only scripts/bench and scripts/test build it, so that nothing else needs SystemC.
add_executable(steertwin_benchmarks EXCLUDE_FROM_ALL
  campaign_benchmarks.cpp
  log_benchmarks.cpp
  main.cpp
  modes.cpp
  part_benchmarks.cpp
  peer/systemc_rig.cpp
  scenario_benchmarks.cpp
  ticks/tape.cpp
  ticks/tick_benchmarks.cpp)
target_link_libraries(steertwin_benchmarks PRIVATE steertwin_cli benchmark::benchmark fmt::fmt systemc)
# Debian's SystemC is built as C++17, and checks that its users say the same.
target_compile_definitions(steertwin_benchmarks PRIVATE
  STEERTWIN_BENCHMARK_DIR="${CMAKE_CURRENT_SOURCE_DIR}" SC_CPLUSPLUS=201703L)
