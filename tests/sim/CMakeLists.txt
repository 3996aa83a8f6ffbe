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

# On its own, because it replaces the global allocator.
add_executable(allocation_tests allocation_test.cpp support.cpp)
target_link_libraries(allocation_tests PRIVATE steertwin_sim steertwin_test_support)
add_test(NAME allocation COMMAND allocation_tests)
