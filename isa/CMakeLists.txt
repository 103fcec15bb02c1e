find_package(fmt REQUIRED)

fpusim_library(isa fmt::fmt)
fpusim_tests(isa fpusim_isa)
