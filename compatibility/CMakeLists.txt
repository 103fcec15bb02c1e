# What the release promised, and what its users stored: docs/validation.md describes it.
find_package(nlohmann_json REQUIRED)
fpusim_tests(compatibility fpusim_support nlohmann_json::nlohmann_json)
add_dependencies(compatibility_tests fpusim)
target_compile_definitions(compatibility_tests PRIVATE FPUSIM_PROGRAM="$<TARGET_FILE:fpusim>")

if(FPUSIM_INSTALL)
  add_test(NAME compatibility_installed
           COMMAND ${PROJECT_SOURCE_DIR}/packaging/tests/check released ${PROJECT_BINARY_DIR})
  set_tests_properties(compatibility_installed PROPERTIES
                       ENVIRONMENT "CC=${CMAKE_C_COMPILER};CXX=${CMAKE_CXX_COMPILER}")
endif()
