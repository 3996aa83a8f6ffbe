steertwin_tests(firmware_core
  blocks_test.cpp
  codec_test.cpp
  desk.cpp
  modules/command_delay_test.cpp
  modules/oscc_module_test.cpp
  modules/pedal_module_test.cpp
  modules/shifter_module_test.cpp
  modules/steering_module_test.cpp
  nap_test.cpp
  reports_test.cpp
  round_trip_test.cpp
  servo/angle_law_test.cpp
  servo/angle_servo_test.cpp
  servo/servo_parts_test.cpp
  servo/trajectory_test.cpp
  supervisor_test.cpp
  ulc/speed_control_test.cpp
  ulc/ulc_test.cpp
  ulc/yaw_control_test.cpp
  watchdog_test.cpp)
# The tables and the models are what the firmware's codecs and calibrations are held to.
target_link_libraries(firmware_core_tests PRIVATE steertwin_bus steertwin_models)
# These take far longer to optimise than to run.
target_compile_options(firmware_core_tests PRIVATE -O0)
set_target_properties(firmware_core_tests PROPERTIES INTERPROCEDURAL_OPTIMIZATION_RELEASE OFF)
target_precompile_headers(firmware_core_tests PRIVATE
  <algorithm> <chrono> <cmath> <functional> <map> <random> <set> <vector> <doctest/doctest.h>)

if(STEERTWIN_SANITIZE)
  # For scripts/coverage. These tests get a copy of the firmware of their own, so that no line is
  # optimised away, and nothing else pays for the counters.
  get_target_property(sources steertwin_firmware_core SOURCES)
  list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/firmware_core/)
  target_sources(firmware_core_tests PRIVATE ${sources})
  target_compile_options(firmware_core_tests PRIVATE
    --coverage "-fprofile-exclude-files=^/usr/\;/tests/")
  target_link_options(firmware_core_tests PRIVATE --coverage)
else()
  # The sanitizers add calls and data of their own.
  add_test(NAME firmware_core_freestanding
           COMMAND ${STEERTWIN_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/freestanding_test.py
                   ${CMAKE_NM} $<TARGET_FILE:steertwin_firmware_core>)
endif()
