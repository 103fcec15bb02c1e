find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBELF REQUIRED IMPORTED_TARGET GLOBAL libelf)

fpusim_library(isa fpusim_ieee754 fpusim_support)
target_link_libraries(fpusim_isa PRIVATE PkgConfig::LIBELF)
fpusim_tests(isa fpusim_isa)
fpusim_benchmark(hart fpusim_isa)
