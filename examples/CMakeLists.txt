# Libraries for `--firmware` and `--controller`.
foreach(name oscc_steering pid_controller)
  add_library(${name} MODULE ${name}.c)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/firmware_core/port)
  set_target_properties(${name} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
endforeach()
target_link_libraries(pid_controller PRIVATE m)

add_library(core_steering MODULE core_steering.cpp)
target_link_libraries(core_steering PRIVATE steertwin_firmware_core steertwin_firmware_catalog)

set_target_properties(oscc_steering core_steering pid_controller PROPERTIES PREFIX "")
add_custom_target(examples DEPENDS oscc_steering core_steering pid_controller)
