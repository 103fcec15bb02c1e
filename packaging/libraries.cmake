# The libraries, their headers, and the files by which CMake and pkg-config find them.
include(CMakePackageConfigHelpers)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/fpusim)

# install_component(NAME TARGETS target... HEADERS header...): a component of find_package(fpusim). What its public
# headers include is found when they are installed, so that the list cannot go stale.
function(install_component name)
  cmake_parse_arguments(PARSE_ARGV 1 its "" "" "TARGETS;HEADERS")
  add_dependencies(fpusim_installed ${its_TARGETS})
  install(TARGETS ${its_TARGETS} EXPORT fpusim-${name}
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${CMAKE_INSTALL_INCLUDEDIR}/fpusim)
  install(EXPORT fpusim-${name} NAMESPACE fpusim:: FILE ${name}-targets.cmake DESTINATION ${package})
  install(CODE "include([[${CMAKE_CURRENT_SOURCE_DIR}/headers.cmake]])
                install_headers([[${root}]] [[${CMAKE_INSTALL_INCLUDEDIR}/fpusim]] ${its_HEADERS})")
endfunction()

# Its paths start from the file itself, so that an installation can be moved.
function(install_pkg_config template)
  cmake_path(GET template STEM name)
  set(quote "")  # pkg-config has already escaped any space in pcfiledir
  set(libdir "\${pcfiledir}/..")
  file(RELATIVE_PATH includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  file(RELATIVE_PATH dpidir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_DATADIR}/fpusim)
  string(PREPEND includedir "\${pcfiledir}/")
  string(PREPEND dpidir "\${pcfiledir}/")
  configure_file(${root}/${template} ${name}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

install_component(ieee754 TARGETS fpusim_ieee754 fpusim_shared HEADERS ieee754/include/fpusim/ieee754.hpp)
install_pkg_config(ieee754/c/fpusim.pc.in)
install(DIRECTORY ${root}/ieee754/c/include/ TYPE INCLUDE)
install(FILES ${root}/ieee754/dpi/fpusim_pkg.sv ${root}/ieee754/dpi/fpusim_recommended_pkg.sv DESTINATION ${data})
install(FILES ${root}/ieee754/c/example.c DESTINATION ${data}/examples/c)
install(DIRECTORY ${root}/ieee754/dpi/example/ DESTINATION ${data}/examples/dpi FILES_MATCHING PATTERN *.sv)

if(TARGET fpusim_elementary)
  install_component(elementary TARGETS fpusim_elementary fpusim_elementary_shared
                    HEADERS ieee754/include/fpusim/elementary.hpp)
  install_pkg_config(ieee754/recommended/elementary/fpusim-elementary.pc.in)
endif()

if(TARGET fpusim_pipeline)
  install_component(pipeline TARGETS fpusim_pipeline fpusim_isa fpusim_support
                    HEADERS pipeline/include/fpusim/systemc.hpp)
  install(DIRECTORY released/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/fpusim)
  install(FILES ${root}/cmake/systemc.cmake DESTINATION ${package})
  install(DIRECTORY ${root}/examples/platform DESTINATION ${data}/examples)
endif()

if(TARGET fpusim_driver)
  # Verilator's folders are needed to build the default design's model, but not to link it.
  get_target_property(verilator_folders fpusim_default_rtl INTERFACE_INCLUDE_DIRECTORIES)
  set_target_properties(fpusim_default_rtl PROPERTIES
                        INTERFACE_INCLUDE_DIRECTORIES "$<BUILD_INTERFACE:${verilator_folders}>")
  file(GLOB driver_headers CONFIGURE_DEPENDS RELATIVE ${root} ${root}/analysis/driver/include/fpusim/*.hpp)
  install_component(driver HEADERS ${driver_headers}
                    TARGETS fpusim_driver fpusim_analysis fpusim_testbench fpusim_rtl_model fpusim_default_rtl
                            fpusim_host fpusim_traces)
  install(DIRECTORY ${root}/examples/driver DESTINATION ${data}/examples)
endif()

write_basic_package_version_file(fpusim-config-version.cmake VERSION ${PROJECT_VERSION} COMPATIBILITY SameMinorVersion)
install(FILES fpusim-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/fpusim-config-version.cmake DESTINATION ${package})
