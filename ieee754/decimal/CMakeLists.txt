# The code here is part of fpusim_ieee754. Its tests and its benchmark need Intel's decimal library, in the build that
# takes the rounding mode and the flags as arguments.
find_library(INTEL_DECIMAL bidgcc000)
if(NOT INTEL_DECIMAL)
  message(STATUS "No Intel decimal library (libintelrdfpmath-dev): the decimal tests and benchmark are left out")
  return()
endif()
fpusim_tests(decimal fpusim_ieee754 fpusim_support ${INTEL_DECIMAL})
if(FPUSIM_TESTS)
  target_sources(decimal_tests PRIVATE ${PROJECT_SOURCE_DIR}/testbench/stimulus/decimals.cpp)
endif()
fpusim_benchmark(decimal fpusim_ieee754 ${INTEL_DECIMAL})
