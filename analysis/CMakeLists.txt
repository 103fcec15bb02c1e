find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

fpusim_library(analysis fpusim_testbench)
target_link_libraries(fpusim_analysis PRIVATE fpusim_elementary nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)

file(GLOB page CONFIGURE_DEPENDS reports/page/*)
fpusim_embed(fpusim_analysis page.inc ${page})

fpusim_tests(analysis fpusim_analysis)
