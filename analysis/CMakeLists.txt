find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

fpusim_library(analysis fpusim_testbench)
target_link_libraries(fpusim_analysis PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
# It runs once, on a few values, and optimising it would take longer than any run spends in it.
set_source_files_properties(json.cpp PROPERTIES COMPILE_OPTIONS -O1)

file(GLOB page CONFIGURE_DEPENDS page/*)
fpusim_embed(fpusim_analysis page.inc ${page})

fpusim_tests(analysis fpusim_analysis)
