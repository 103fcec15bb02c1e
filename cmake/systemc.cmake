# The target fpusim_systemc.
find_package(PkgConfig REQUIRED)
pkg_check_modules(SYSTEMC REQUIRED IMPORTED_TARGET systemc)
add_library(fpusim_systemc INTERFACE)
target_link_libraries(fpusim_systemc INTERFACE PkgConfig::SYSTEMC)

# SystemC links only with code that claims the C++ standard it was built with, which a symbol's name gives away.
find_library(SYSTEMC_LIBRARY systemc HINTS ${SYSTEMC_LIBRARY_DIRS} REQUIRED)
file(STRINGS ${SYSTEMC_LIBRARY} version_symbol REGEX "sc_api_version_[0-9_]+_cxx[0-9]+L" LIMIT_COUNT 1)
if(version_symbol MATCHES "_cxx([0-9]+L)")
  target_compile_definitions(fpusim_systemc INTERFACE SC_CPLUSPLUS=${CMAKE_MATCH_1})
endif()
