# The program. Presets, kernels and RTL are built into it; the copies here are to read and to start from.
install(TARGETS fpusim EXPORT fpusim-program)
install(EXPORT fpusim-program NAMESPACE fpusim:: FILE program-targets.cmake DESTINATION ${package})
install(DIRECTORY ${root}/configs ${root}/traces/samples ${root}/traces/suite ${root}/rtl_model/rtl
        DESTINATION ${data})
install(DIRECTORY ${root}/examples/verify DESTINATION ${data}/examples)
install(FILES ${root}/isa/system/include/fpusim/region.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/fpusim)
install(DIRECTORY ${root}/docs/ TYPE DOC)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME fpusim)

add_custom_command(OUTPUT fpusim.1 DEPENDS fpusim manual manual.awk VERBATIM
                   COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual $<TARGET_FILE:fpusim> fpusim.1)
add_custom_target(fpusim_manual DEPENDS fpusim.1)
add_dependencies(fpusim_installed fpusim fpusim_manual)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/fpusim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
