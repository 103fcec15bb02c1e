find_package(fmt REQUIRED GLOBAL)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET GLOBAL libzstd)
find_package(Threads REQUIRED GLOBAL)

fpusim_library(support fmt::fmt Threads::Threads)
target_link_libraries(fpusim_support PRIVATE ZLIB::ZLIB PkgConfig::ZSTD)
fpusim_tests(support fpusim_support)
