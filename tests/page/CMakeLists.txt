# The HTML report in headless Chromium. The sanitizers would change nothing in the page, so they
# run only the tests that stress its recording.
set(topics data)
if(NOT STEERTWIN_SANITIZE)
  list(APPEND topics campaign drive overview run_view servo suite)
endif()
foreach(topic ${topics})
  add_test(NAME page_${topic}
           COMMAND ${STEERTWIN_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py)
  set_tests_properties(page_${topic} PROPERTIES ENVIRONMENT
    "STEERTWIN=$<TARGET_FILE:steertwin>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli")
endforeach()
