steertwin_tests(reports cell_text_test.cpp thinning_test.cpp)
