include(${PROJECT_SOURCE_DIR}/cmake/verilator.cmake)
find_package(Threads REQUIRED)

file(GLOB rtl CONFIGURE_DEPENDS rtl/*/*.sv rtl/*/*.svh)
file(GLOB verilator_files CONFIGURE_DEPENDS verilator/model/*)

# The default design, built in. Its options are those of the designs that are Verilated on demand.
add_library(fpusim_default_rtl STATIC verilator/model/wrapper.cpp)
verilate(fpusim_default_rtl PREFIX Vtop TOP_MODULE fpu
         SOURCES verilator/model/fpu.vlt rtl/generated/fpu_pkg.sv rtl/control/fpu.sv
         INCLUDE_DIRS rtl/control rtl/datapath rtl/generated
         VERILATOR_ARGS -f verilator/model/fpu.options OPT_FAST -O3 OPT_SLOW -O0 OPT_GLOBAL -O1)
target_compile_options(fpusim_default_rtl PRIVATE -w -include ${CMAKE_CURRENT_SOURCE_DIR}/verilator/model/hooks.h)

file(GLOB sources CONFIGURE_DEPENDS fpu/*.cpp netlist/*.cpp verilator/*.cpp)
add_library(fpusim_rtl_model STATIC ${sources})
target_link_libraries(fpusim_rtl_model PUBLIC fpusim_pipeline PRIVATE fpusim_default_rtl Threads::Threads ${CMAKE_DL_LIBS})
fpusim_strict(fpusim_rtl_model)
fpusim_compile_together(fpusim_rtl_model)
fpusim_embed(fpusim_rtl_model rtl_files.inc ${rtl})
fpusim_embed(fpusim_rtl_model verilator_files.inc ${verilator_files})

fpusim_tests(rtl_model fpusim_rtl_model)
