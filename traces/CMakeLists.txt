fpusim_library(traces fpusim_isa fpusim_support)
fpusim_tests(traces fpusim_traces)
