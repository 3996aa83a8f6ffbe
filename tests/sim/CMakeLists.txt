steertwin_tests(sim
  codec_test.cpp
  expectation_test.cpp
  invariants_test.cpp
  kernel_test.cpp
  kit_test.cpp
  oscc_invariants_test.cpp
  rig_test.cpp
  scenario_reader_test.cpp
  servo_test.cpp
  support.cpp
  timeline_test.cpp)

add_library(test_sketch MODULE ../cli/firmware/sketch.cpp)
target_include_directories(test_sketch PRIVATE ${PROJECT_SOURCE_DIR}/firmware_core/port)
add_dependencies(sim_tests core_steering test_sketch)
set_property(SOURCE rig_test.cpp PROPERTY COMPILE_DEFINITIONS
  CORE_LIBRARY="$<TARGET_FILE:core_steering>" SKETCH_LIBRARY="$<TARGET_FILE:test_sketch>")

# On its own, because it replaces the global allocator.
add_executable(allocation_tests allocation_test.cpp support.cpp)
target_link_libraries(allocation_tests PRIVATE steertwin_sim steertwin_test_support)
add_test(NAME allocation COMMAND allocation_tests)
