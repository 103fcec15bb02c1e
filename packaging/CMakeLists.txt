# What `cmake --install` and CPack ship, of whatever has been built: docs/install.md describes it.
option(FPUSIM_INSTALL "Give fpusim install rules" ${PROJECT_IS_TOP_LEVEL})
if(NOT FPUSIM_INSTALL)
  return()
endif()

include(GNUInstallDirs)
set(root ${PROJECT_SOURCE_DIR})
set(data ${CMAKE_INSTALL_DATADIR}/fpusim)
add_custom_target(fpusim_installed ALL COMMENT "All that is installed")

include(libraries.cmake)
if(NOT TARGET fpusim)
  return()
endif()
include(program.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(debian.cmake)
endif()

if(FPUSIM_TESTS)
  add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tests/check installed ${PROJECT_BINARY_DIR})
  set_tests_properties(install PROPERTIES ENVIRONMENT "CC=${CMAKE_C_COMPILER};CXX=${CMAKE_CXX_COMPILER}")
endif()
