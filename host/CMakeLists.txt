fpusim_library(host fpusim_pipeline)
fpusim_tests(host fpusim_host)
# Joining the fields of small structs into vectors makes loads that no store can be forwarded to.
target_compile_options(fpusim_host PRIVATE -fno-tree-slp-vectorize)
