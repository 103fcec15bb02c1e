find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fpusim ${sources})
add_executable(fpusim::fpusim ALIAS fpusim)
target_link_libraries(fpusim PRIVATE fpusim_analysis CLI11::CLI11)
set_target_properties(fpusim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
fpusim_strict(fpusim)
fpusim_compile_together(fpusim)
# Optimising the parser would triple its compile time, to save microseconds.
set_source_files_properties(command.cpp PROPERTIES COMPILE_OPTIONS -O0
                                                   COMPILE_DEFINITIONS FPUSIM_VERSION="${PROJECT_VERSION}")

find_package(nlohmann_json REQUIRED)
set(FPUSIM_TEST_COST 100)
fpusim_tests(cli fpusim_support nlohmann_json::nlohmann_json)
if(TARGET cli_tests)
  add_dependencies(cli_tests fpusim)
  target_compile_definitions(cli_tests PRIVATE FPUSIM_PROGRAM="$<TARGET_FILE:fpusim>")
endif()
