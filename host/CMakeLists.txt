fpusim_library(host fpusim_pipeline)
fpusim_tests(host fpusim_host)
