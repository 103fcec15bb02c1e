include(${PROJECT_SOURCE_DIR}/cmake/systemc.cmake)
fpusim_find_systemc(REQUIRED)
find_package(tomlplusplus REQUIRED)

fpusim_library(pipeline fpusim_isa fpusim_support fpusim::systemc)
fpusim_public(pipeline)
target_include_directories(fpusim_pipeline INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/packaging/released>
                                                     $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(fpusim_pipeline PRIVATE tomlplusplus::tomlplusplus)
# The SystemC library needs this symbol even in a program that starts no simulation.
target_link_options(fpusim_pipeline INTERFACE LINKER:--undefined=sc_main)

file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*.toml)
fpusim_embed(fpusim_pipeline presets.inc ${presets})
file(GLOB released_presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/0.1/*.toml)
fpusim_embed(fpusim_pipeline released_presets.inc ${released_presets})

fpusim_tests(pipeline fpusim_pipeline)

add_executable(generate_rtl EXCLUDE_FROM_ALL tools/generate_rtl.cpp)
target_link_libraries(generate_rtl PRIVATE fpusim_pipeline)
fpusim_strict(generate_rtl)
