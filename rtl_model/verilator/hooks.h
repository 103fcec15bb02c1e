// Included ahead of Verilator's run-time library: what a model prints, and its $stop, $finish and fatal errors, go to
// wrapper.cpp and not to the process.
#pragma once

#define VL_PRINTF fpusim_model_printf
#define VL_USER_FATAL
#define VL_USER_FINISH
#define VL_USER_STOP

int fpusim_model_printf(const char* format, ...);
