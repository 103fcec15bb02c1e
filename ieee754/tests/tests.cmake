# The library's tests and benchmark, and the outside references that they use.

set(FPUSIM_SOFTFLOAT "$ENV{FPUSIM_SOFTFLOAT}" CACHE PATH "Source root of a SoftFloat built with SPECIALIZE_TYPE=RISCV")
if(DEFINED ENV{FPUSIM_SOFTFLOAT})
  set_property(CACHE FPUSIM_SOFTFLOAT PROPERTY VALUE "$ENV{FPUSIM_SOFTFLOAT}")
endif()
add_library(fpusim_softfloat INTERFACE)
if(FPUSIM_SOFTFLOAT)
  file(GLOB archive ${FPUSIM_SOFTFLOAT}/build/*/softfloat.a)
  if(NOT archive)
    message(FATAL_ERROR "FPUSIM_SOFTFLOAT is ${FPUSIM_SOFTFLOAT}, which has no build/*/softfloat.a")
  endif()
  target_link_libraries(fpusim_softfloat INTERFACE ${archive})
  target_include_directories(fpusim_softfloat SYSTEM INTERFACE ${FPUSIM_SOFTFLOAT}/source/include)
  target_compile_definitions(fpusim_softfloat INTERFACE FPUSIM_HAS_SOFTFLOAT SOFTFLOAT_FAST_INT64 LITTLEENDIAN)
  fpusim_benchmark(softfloat fpusim_ieee754 fpusim_softfloat)
endif()

find_package(Threads REQUIRED)
fpusim_tests(ieee754 fpusim_ieee754 fpusim_softfloat mpfr gmp Threads::Threads)

find_program(CLANG NAMES clang clang-14)
find_program(LLD ld.lld)
find_program(QEMU_AARCH64 qemu-aarch64)
set(guest "")
if(CLANG AND LLD AND QEMU_AARCH64)
  set(guest ${CMAKE_CURRENT_BINARY_DIR}/arm_guest)
  add_custom_command(OUTPUT ${guest} DEPENDS tests/arm/guest.c tests/arm/instructions.h VERBATIM
                     COMMAND ${CLANG} --target=aarch64-linux-gnu -march=armv8.6-a+fp16 -O1 -static -nostdlib
                             -fuse-ld=lld ${CMAKE_CURRENT_LIST_DIR}/arm/guest.c -o ${guest})
  target_sources(ieee754_tests PRIVATE ${guest})
endif()
set_source_files_properties(tests/arm_test.cpp PROPERTIES COMPILE_DEFINITIONS
                            "FPUSIM_QEMU_AARCH64=\"${QEMU_AARCH64}\";FPUSIM_ARM_GUEST=\"${guest}\"")

# As a user would build it: C99, through pkg-config, against each library.
foreach(linking shared static)
  add_test(NAME ieee754_c_${linking} COMMAND ${CMAKE_CURRENT_LIST_DIR}/c_example ${CMAKE_C_COMPILER} ${linking})
  set_tests_properties(ieee754_c_${linking} PROPERTIES PASS_REGULAR_EXPRESSION
    "^1/3 is 3fd5555555555556, flags 01\nroots 40000000 7fc00000, flags 00 10\n0.1 . 3 in 16 bits is 0.3003\n$")
endforeach()

find_program(VERILATOR verilator)
add_test(NAME ieee754_dpi COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/dpi/example/run ${PROJECT_BINARY_DIR})
add_test(NAME ieee754_dpi_fault COMMAND sh -c "dpi_example/Vtestbench +fault; true")
set_tests_properties(ieee754_dpi PROPERTIES FIXTURES_SETUP dpi PASS_REGULAR_EXPRESSION "2621440 results checked")
set_tests_properties(ieee754_dpi_fault PROPERTIES FIXTURES_REQUIRED dpi
                                                  PASS_REGULAR_EXPRESSION "00008000 .* got 0001 .* expected 0000")
if(NOT VERILATOR)
  set_tests_properties(ieee754_dpi ieee754_dpi_fault PROPERTIES DISABLED ON)
endif()
