steertwin_tests(models
  column_test.cpp
  energy_test.cpp
  soul_test.cpp
  longitudinal_test.cpp
  vehicle_test.cpp)
steertwin_reference_tests(models)
