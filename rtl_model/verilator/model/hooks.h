// Included ahead of Verilator's run-time library: what a model prints, the files that it opens, and its $stop, $finish
// and fatal errors, go to wrapper.cpp and not to the process.
#pragma once

#include <cstdio>

#define VL_PRINTF fpusim_model_printf
#define VL_USER_FATAL
#define VL_USER_FINISH
#define VL_USER_STOP

int fpusim_model_printf(const char* format, ...);

// Verilator has no hook for std::fopen, and the working folder cannot be changed for one thread alone.
std::FILE* fpusim_model_fopen(const char* name, const char* mode, const char* caller);
namespace std {
using ::fpusim_model_fopen;
}
#define fopen(name, mode) fpusim_model_fopen(name, mode, __func__)
