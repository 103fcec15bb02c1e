find_package(PkgConfig REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp)
find_package(tomlplusplus REQUIRED)

fpusim_library(testbench fpusim_rtl_model fpusim_host fpusim_traces)
target_link_libraries(fpusim_testbench PRIVATE fpusim_elementary PkgConfig::GMP tomlplusplus::tomlplusplus)
set(runs_once departures description draft example json notation port_list report results script session survey
              wiring)
list(TRANSFORM runs_once REPLACE ".+" "verify/\\0.cpp")
fpusim_runs_once(fpusim_testbench ${runs_once})

set(FPUSIM_TEST_COST 50)
fpusim_tests(testbench fpusim_testbench)
fpusim_benchmark(engines fpusim_testbench)
fpusim_benchmark(verify_speed fpusim_testbench)
fpusim_benchmark(mutation fpusim_testbench)
if(TARGET bench_mutation)
  target_sources(bench_mutation PRIVATE bench/mutants.cpp)
endif()
