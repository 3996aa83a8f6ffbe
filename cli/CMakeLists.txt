set(patterns bus/*.?pp firmware_core/*.?pp models/*.?pp spec/*.?pp sim/*.?pp reports/campaign/*.?pp)
list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE source_paths)
set(fingerprint ${PROJECT_SOURCE_DIR}/cmake/fingerprint_sources.cmake)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/build_fingerprint.cpp)
add_custom_command(OUTPUT ${generated}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${generated} "-DFILES=${sources}"
          "-DTOOLS=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} ${CMAKE_SYSTEM_PROCESSOR}"
          -P ${fingerprint}
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  DEPENDS ${fingerprint} ${source_paths}
  VERBATIM)

# A library, as the Python package has the program in it too.
steertwin_layer(cli
  campaigns/campaign_command.cpp
  campaigns/conclusion.cpp
  campaigns/job.cpp
  campaigns/merge_command.cpp
  campaigns/progress_on_disk.cpp
  commands/check_command.cpp
  commands/convert_command.cpp
  commands/drive_commands.cpp
  commands/run_command.cpp
  commands/serve_command.cpp
  commands/servo_command.cpp
  execution.cpp
  program.cpp
  simulation_arguments.cpp
  ${generated})
target_link_libraries(steertwin_cli PUBLIC steertwin_reports
                      PRIVATE CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(steertwin_cli PRIVATE STEERTWIN_VERSION="${PROJECT_VERSION}")
steertwin_precompile(steertwin_cli)

add_executable(steertwin main.cpp)
target_link_libraries(steertwin PRIVATE steertwin_cli)
set_target_properties(steertwin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
