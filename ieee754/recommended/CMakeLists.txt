# The code here is part of fpusim_ieee754, but for elementary/, which alone needs MPFR.
get_target_property(core_sources fpusim_ieee754 SOURCES)
list(FILTER core_sources EXCLUDE REGEX "/elementary/")
set_target_properties(fpusim_ieee754 PROPERTIES SOURCES "${core_sources}")

find_package(PkgConfig REQUIRED)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET GLOBAL mpfr>=4.2)
add_library(fpusim_elementary STATIC elementary/elementary.cpp)
target_link_libraries(fpusim_elementary PUBLIC fpusim_ieee754 PRIVATE PkgConfig::MPFR)
fpusim_strict(fpusim_elementary)

fpusim_tests(recommended fpusim_elementary PkgConfig::MPFR)
