# A library, as the Python package has the program in it too.
steertwin_layer(cli
  commands/check_command.cpp
  commands/convert_command.cpp
  commands/run_command.cpp
  commands/serve_command.cpp
  commands/servo_command.cpp
  execution.cpp
  program.cpp
  simulation_arguments.cpp)
target_link_libraries(steertwin_cli PUBLIC steertwin_reports PRIVATE CLI11::CLI11 fmt::fmt)
target_compile_definitions(steertwin_cli PRIVATE STEERTWIN_VERSION="${PROJECT_VERSION}")
steertwin_precompile(steertwin_cli)

add_executable(steertwin main.cpp)
target_link_libraries(steertwin PRIVATE steertwin_cli)
set_target_properties(steertwin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
