steertwin_tests(sim
  allocation_test.cpp
  campaign_test.cpp
  expect/expectation_property_test.cpp
  expect/expectation_test.cpp
  invariants/invariants_test.cpp
  invariants/oscc_invariants_test.cpp
  kernel_test.cpp
  kit_test.cpp
  rig_test.cpp
  scenario_reader_test.cpp
  servo_method_test.cpp
  servo_test.cpp
  support.cpp
  switchboard_test.cpp
  timeline_test.cpp)

add_library(test_sketch MODULE ../cli/firmware/sketch.cpp)
target_include_directories(test_sketch PRIVATE ${PROJECT_SOURCE_DIR}/firmware_core/port)
add_dependencies(sim_tests core_steering test_sketch)
set_property(SOURCE rig_test.cpp PROPERTY COMPILE_DEFINITIONS
  CORE_LIBRARY="$<TARGET_FILE:core_steering>" SKETCH_LIBRARY="$<TARGET_FILE:test_sketch>")
steertwin_precompile(sim_tests)
