steertwin_tests(reports thinning_test.cpp)
