# That the benchmarks run, and measure what they say. No test depends on a time.
if(NOT CMAKE_BUILD_TYPE STREQUAL Release)
  return()
endif()

add_test(NAME benchmarks COMMAND ${STEERTWIN_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/bench_test.py)
set_tests_properties(benchmarks PROPERTIES
  FIXTURES_REQUIRED mcu_images
  ENVIRONMENT "STEERTWIN_BUILD=${PROJECT_BINARY_DIR}")
