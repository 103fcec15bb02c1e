// What the kernels share. Each makes its input, does its work between the markers, and exits with 0 only if the result
// passes a check. None prints, so that all build for the smallest designs too.
#pragma once

#include <fpusim/region.h>
#include <math.h>

// The compiler knows nothing of the arguments of such a function, as it would not in a library.
#ifdef __clang__
#define KERNEL __attribute__((noinline))
#else
#define KERNEL __attribute__((noipa))
#endif

// From -1 to 1, and the same in every run.
static inline double noise(void) {
  static unsigned state = 1;
  state = state * 1664525 + 1013904223;
  return (state >> 8) / 8388608.0 - 1;
}

static inline int differs(double a, double b, double tolerance) {
  return !(fabs(a - b) <= tolerance);
}
