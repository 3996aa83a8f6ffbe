find_package(doctest 2.4 REQUIRED)

add_library(steertwin_test_support STATIC support/main.cpp support/reference_data.cpp)
target_include_directories(steertwin_test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(steertwin_test_support PUBLIC doctest::doctest fmt::fmt
                                                    nlohmann_json::nlohmann_json)
target_compile_definitions(steertwin_test_support PUBLIC
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  DOCTEST_CONFIG_USE_STD_HEADERS
  STEERTWIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One program for each layer, linked against that layer alone.
function(steertwin_tests layer)
  add_executable(${layer}_tests ${ARGN})
  target_link_libraries(${layer}_tests PRIVATE steertwin_${layer} steertwin_test_support)
  add_test(NAME ${layer} COMMAND ${layer}_tests --test-suite-exclude=reference)
endfunction()

# The cases of a layer that compare with other people's data, which may be absent.
function(steertwin_reference_tests layer)
  add_test(NAME ${layer}_reference COMMAND ${layer}_tests --test-suite=reference)
  set_tests_properties(${layer}_reference PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

# scripts/test makes this environment, with the packages of tests/cli/requirements.txt.
set(STEERTWIN_TEST_PYTHON ${PROJECT_SOURCE_DIR}/build/test-tools/bin/python
    CACHE FILEPATH "The Python that runs the tests of the program")

add_subdirectory(bus)
add_subdirectory(firmware_core)
add_subdirectory(models)
add_subdirectory(spec)
add_subdirectory(sim)
add_subdirectory(reports)
add_subdirectory(cli)
add_subdirectory(page)
if(STEERTWIN_PYTHON)
  add_subdirectory(python)
endif()
add_subdirectory(mcu)
add_subdirectory(benchmarks)
add_subdirectory(fuzz)

add_test(NAME layers COMMAND ${STEERTWIN_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/layers_test.py)
