# Tests of the golden library's decimal arithmetic, which take their operands from stimulus/. The benchmark and some
# tests need Intel's decimal library, in the build that takes the rounding mode and the flags as arguments.
if(NOT FPUSIM_TESTS)
  return()
endif()
fpusim_tests(decimal fpusim_ieee754 fpusim_support)
target_sources(decimal_tests PRIVATE ${PROJECT_SOURCE_DIR}/testbench/stimulus/decimals.cpp)
find_library(INTEL_DECIMAL bidgcc000)
if(INTEL_DECIMAL)
  target_link_libraries(decimal_tests PRIVATE ${INTEL_DECIMAL})
  target_compile_definitions(decimal_tests PRIVATE FPUSIM_HAS_INTEL_DECIMAL)
  fpusim_benchmark(decimal fpusim_ieee754 ${INTEL_DECIMAL})
endif()
