steertwin_tests(bus
  can_accounting_test.cpp
  can_bus_test.cpp
  can_errors_test.cpp
  can_faults_test.cpp
  dbc_test.cpp
  frame_text_test.cpp
  link_test.cpp
  log/formats_test.cpp
  log/round_trip_test.cpp
  signal_test.cpp
  wire_test.cpp)
target_link_libraries(bus_tests PRIVATE ZLIB::ZLIB)
steertwin_reference_tests(bus)
steertwin_precompile(bus_tests)
