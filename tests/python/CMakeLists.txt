# The package from the build folder. tests/packaging tries it as it is installed.
set(path ${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests/cli:${PROJECT_SOURCE_DIR}/examples)
foreach(topic bus campaign controller docs examples run twin)
  add_test(NAME python_${topic}
           COMMAND ${STEERTWIN_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py)
  set_tests_properties(python_${topic} PROPERTIES
    ENVIRONMENT "STEERTWIN=$<TARGET_FILE:steertwin>;PYTHONPATH=${path}")
endforeach()
set_property(TEST python_campaign APPEND PROPERTY ENVIRONMENT CC=${CMAKE_C_COMPILER})
set_tests_properties(python_campaign PROPERTIES TIMEOUT 600)
