# Libraries for `steertwin run --firmware`.
add_library(oscc_steering MODULE oscc_steering.c)
target_include_directories(oscc_steering PRIVATE ${PROJECT_SOURCE_DIR}/firmware_core/port)
set_target_properties(oscc_steering PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)

add_library(core_steering MODULE core_steering.cpp)
target_link_libraries(core_steering PRIVATE steertwin_firmware_core steertwin_firmware_catalog)

set_target_properties(oscc_steering core_steering PROPERTIES PREFIX "")
add_custom_target(examples DEPENDS oscc_steering core_steering)
