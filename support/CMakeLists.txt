find_package(fmt REQUIRED GLOBAL)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET GLOBAL libzstd)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(Threads REQUIRED GLOBAL)

fpusim_library(support fmt::fmt Threads::Threads)
target_link_libraries(fpusim_support PRIVATE ZLIB::ZLIB PkgConfig::ZSTD tomlplusplus::tomlplusplus
                                             $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# It runs once, on a few values, and optimising it would take longer than any run spends in it.
set_source_files_properties(json.cpp PROPERTIES COMPILE_OPTIONS -O1)
fpusim_tests(support fpusim_support tomlplusplus::tomlplusplus)
