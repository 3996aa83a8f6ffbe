steertwin_tests(firmware_core
  blocks_test.cpp
  oscc_module_test.cpp
  steering_module_test.cpp
  trajectory_test.cpp)

# The sanitizers add calls and data of their own.
if(NOT STEERTWIN_SANITIZE)
  add_test(NAME firmware_core_freestanding
           COMMAND ${STEERTWIN_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/freestanding_test.py
                   ${CMAKE_NM} $<TARGET_FILE:steertwin_firmware_core>)
endif()
