find_package(PkgConfig REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp)

fpusim_library(testbench fpusim_rtl_model fpusim_traces)
target_link_libraries(fpusim_testbench PRIVATE fpusim_elementary PkgConfig::GMP)
fpusim_tests(testbench fpusim_testbench)
fpusim_benchmark(engines fpusim_testbench)
