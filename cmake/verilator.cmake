# The function verilate(), from the Verilator that is first on the PATH: the one that the program will use too.
find_program(FPUSIM_VERILATOR verilator REQUIRED)
execute_process(COMMAND ${FPUSIM_VERILATOR} --version OUTPUT_VARIABLE verilator_banner COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "[0-9]+\\.[0-9]+" verilator_version "${verilator_banner}")
if(verilator_version VERSION_LESS 5.006 OR verilator_version VERSION_GREATER_EQUAL 6)
  unset(FPUSIM_VERILATOR CACHE)
  message(FATAL_ERROR "Verilator ${verilator_version} is not supported; "
                      "fpusim needs 5.006 or a later 5.x first on the PATH")
endif()

execute_process(COMMAND ${FPUSIM_VERILATOR} --getenv VERILATOR_ROOT OUTPUT_VARIABLE verilator_root
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(verilator REQUIRED HINTS ${verilator_root})
