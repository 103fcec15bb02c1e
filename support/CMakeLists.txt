find_package(fmt REQUIRED GLOBAL)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET GLOBAL libzstd)

fpusim_library(support fmt::fmt)
target_link_libraries(fpusim_support PRIVATE ZLIB::ZLIB PkgConfig::ZSTD)
fpusim_tests(support fpusim_support)
