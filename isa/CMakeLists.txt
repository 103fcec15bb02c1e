find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBELF REQUIRED IMPORTED_TARGET GLOBAL libelf)

fpusim_library(isa fpusim_ieee754 fpusim_support)
target_link_libraries(fpusim_isa PRIVATE PkgConfig::LIBELF)
# Joining a record's fields into vectors costs more than the stores that it saves.
set_source_files_properties(hart/handlers.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-slp-vectorize)
fpusim_exact_fp(hart/fp_handlers.cpp -fno-tree-slp-vectorize)
fpusim_exact_fp(fp_survey.cpp)
fpusim_embed(fpusim_isa own_headers.inc ${CMAKE_CURRENT_SOURCE_DIR}/system/include/fpusim/region.h)
fpusim_tests(isa fpusim_isa)
fpusim_benchmark(hart fpusim_isa)
