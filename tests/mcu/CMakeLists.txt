# These build their own code with their own options, so one preset is enough.
if(NOT CMAKE_BUILD_TYPE STREQUAL Release)
  return()
endif()

# Not a program of its own, as linking all of sim/ is slow.
target_sources(sim_tests PRIVATE recorder.cpp)

# A test, so that nothing else needs the cross compiler.
set(images ${PROJECT_BINARY_DIR}/mcu)
add_test(NAME mcu_build
         COMMAND ${CMAKE_CTEST_COMMAND} --build-and-test ${PROJECT_SOURCE_DIR}/mcu ${images}
                 --build-generator Ninja --build-noclean)
set_tests_properties(mcu_build PROPERTIES FIXTURES_SETUP mcu_images)

foreach(topic link mismatch replay)
  add_test(NAME mcu_${topic}
           COMMAND ${STEERTWIN_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py)
  set_tests_properties(mcu_${topic} PROPERTIES
    FIXTURES_REQUIRED mcu_images
    ENVIRONMENT "STEERTWIN_IMAGES=${images};STEERTWIN_RECORDER=$<TARGET_FILE:sim_tests>")
endforeach()
