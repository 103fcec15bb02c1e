find_package(tomlplusplus REQUIRED)

fpusim_library(analysis fpusim_testbench)
target_link_libraries(fpusim_analysis PRIVATE fpusim_elementary tomlplusplus::tomlplusplus)
target_include_directories(fpusim_analysis PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/driver/include>)

# <fpusim/run.hpp> for other projects, which get none of the compiler options or headers of the libraries beneath it.
add_library(fpusim_driver INTERFACE)
target_include_directories(fpusim_driver INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/driver/include>
                                                   $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(fpusim_driver INTERFACE cxx_std_20)
target_link_libraries(fpusim_driver INTERFACE $<LINK_ONLY:fpusim_analysis>)
fpusim_public(driver)

file(GLOB page CONFIGURE_DEPENDS reports/page/* sweep/page/*)
fpusim_embed(fpusim_analysis page.inc ${page})

fpusim_tests(analysis fpusim_analysis)

if(FPUSIM_TESTS AND PROJECT_IS_TOP_LEVEL)
  set(accuracy ${CMAKE_CURRENT_SOURCE_DIR}/accuracy)
  add_test(NAME accuracy COMMAND python3 -B ${accuracy}/tests/accuracy_test.py $<TARGET_FILE:fpusim>)
  set_tests_properties(accuracy PROPERTIES ENVIRONMENT PYTHONPATH=${accuracy} SKIP_RETURN_CODE 77)
endif()
