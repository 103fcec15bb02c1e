# Every build compiles the fuzzers, so that they are kept up and linted. Only that of scripts/fuzz links them.
fpusim_library(fuzz fpusim_analysis)
target_compile_definitions(fpusim_fuzz PRIVATE FPUSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

if(FPUSIM_SANITIZE MATCHES fuzzer)
  add_executable(fuzzer $<TARGET_OBJECTS:fpusim_fuzz>)
  target_link_libraries(fuzzer PRIVATE fpusim_analysis)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
else()
  target_compile_options(fpusim_fuzz PRIVATE -O0)
endif()
