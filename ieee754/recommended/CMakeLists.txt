# The code here is part of fpusim_ieee754, but for elementary/, which alone needs MPFR.
get_target_property(core_sources fpusim_ieee754 SOURCES)
list(FILTER core_sources EXCLUDE REGEX "/elementary/")
set_target_properties(fpusim_ieee754 PROPERTIES SOURCES "${core_sources}")

find_package(PkgConfig REQUIRED)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET GLOBAL mpfr>=4.2)
add_library(fpusim_elementary STATIC elementary/elementary.cpp)
target_link_libraries(fpusim_elementary PUBLIC fpusim_ieee754 PRIVATE PkgConfig::MPFR)
set_target_properties(fpusim_elementary PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
fpusim_strict(fpusim_elementary)

# For C and DPI: all of libfpusim.so, with these functions among the names that it knows.
add_library(fpusim_elementary_shared SHARED elementary/c.cpp $<TARGET_OBJECTS:fpusim_ieee754>)
target_link_libraries(fpusim_elementary_shared PRIVATE fpusim_elementary)
target_include_directories(fpusim_elementary_shared INTERFACE ../c/include)
set_target_properties(fpusim_elementary_shared PROPERTIES OUTPUT_NAME fpusim_elementary CXX_VISIBILITY_PRESET hidden
                                                          SOVERSION ${PROJECT_VERSION_MAJOR})
configure_file(elementary/fpusim-elementary.pc.in fpusim-elementary.pc @ONLY)

if(NOT FPUSIM_TESTS)
  return()
endif()
fpusim_tests(recommended fpusim_elementary PkgConfig::MPFR)
add_executable(recommended_c_test tests/c_test.c)
target_link_libraries(recommended_c_test PRIVATE fpusim_elementary_shared)
set_target_properties(recommended_c_test PROPERTIES C_STANDARD 99)
add_test(NAME recommended_c COMMAND recommended_c_test)
if(VERILATOR)
  add_test(NAME recommended_dpi COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tests/doors)
endif()
