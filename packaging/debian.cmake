# The Debian package, which scripts/package builds.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "fpusim maintainers" CACHE STRING "The Debian package's Maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "cycle-accurate simulator of RISC-V floating-point units")
set(CPACK_PACKAGE_DESCRIPTION
    "fpusim times programs on a configurable FPU, runs its RTL in lockstep, and checks
other floating-point RTL. It comes with an IEEE 754 library for C, C++ and
SystemVerilog, and with the FPU as a SystemC module.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# The program runs these: it compiles samples, and Verilates other designs.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "g++, gcc-riscv64-linux-gnu, libc6-dev-riscv64-cross, verilator")
# To link against the components `driver`, `elementary` and `pipeline`. MPFR's package brings GMP's.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libdw-dev, libelf-dev, libfmt-dev, libmpfr-dev, libsystemc-dev, libtomlplusplus-dev, libzstd-dev, \
pkg-config, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "bash-completion, g++-riscv64-linux-gnu, gfortran-riscv64-linux-gnu, opensta, picolibc-riscv64-unknown-elf, \
qflow-tech-osu018, slurm-client, yosys")
include(CPack)
