# The program as users run it. Other languages' parsers read what it writes.
set(reference_topics convert oscc fit)
# Under the sanitizers a fit takes minutes, so two short ones stand for all.
if(STEERTWIN_SANITIZE)
  set(fit_cases -k steady_circle -k slow_sine)
  list(REMOVE_ITEM reference_topics fit)
endif()

foreach(topic check run output ci suite dbc convert oscc firmware controller serve
              sweep explore merge replay fit)
  add_test(NAME cli_${topic} COMMAND ${STEERTWIN_TEST_PYTHON} -B
           ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py ${${topic}_cases})
  set_tests_properties(cli_${topic} PROPERTIES ENVIRONMENT STEERTWIN=$<TARGET_FILE:steertwin>)
endforeach()

# These compare with other people's data, which may be absent.
foreach(topic ${reference_topics})
  add_test(NAME cli_${topic}_reference
           COMMAND ${STEERTWIN_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${topic}_test.py Reference)
  set_tests_properties(cli_${topic}_reference PROPERTIES
    ENVIRONMENT STEERTWIN=$<TARGET_FILE:steertwin> SKIP_REGULAR_EXPRESSION "skipped=")
endforeach()

set_property(TEST cli_firmware cli_controller cli_explore APPEND PROPERTY ENVIRONMENT
  CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER})
# The sanitizers are too slow to run the whole suite twice more.
if(STEERTWIN_SANITIZE)
  set_property(TEST cli_check cli_firmware cli_controller APPEND PROPERTY ENVIRONMENT
               STEERTWIN_SHARD=1/23)
  set_property(TEST cli_sweep cli_explore cli_merge APPEND PROPERTY ENVIRONMENT
               STEERTWIN_SANITIZED=1)
endif()
set_tests_properties(cli_serve PROPERTIES TIMEOUT 600)
