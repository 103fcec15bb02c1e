fpusim_library(ieee754)
