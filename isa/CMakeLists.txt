fpusim_library(isa fpusim_ieee754 fpusim_support)
fpusim_tests(isa fpusim_isa)
