add_executable(steertwin
  check_command.cpp convert_command.cpp execution.cpp main.cpp run_command.cpp)
target_link_libraries(steertwin PRIVATE steertwin_reports CLI11::CLI11 fmt::fmt)
target_compile_definitions(steertwin PRIVATE STEERTWIN_VERSION="${PROJECT_VERSION}")
set_target_properties(steertwin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
