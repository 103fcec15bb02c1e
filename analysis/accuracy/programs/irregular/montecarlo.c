/* Integrates over a quarter disc by rejection: integer multiplies, conversions, and a branch that goes either way. */
#include "bench.h"

enum { N = 400 };
u64 seed;

void setup(void) {
  seed = uniform() * 1e9;
}

static inline double draw(u64* state) {
  *state = *state * 2862933555777941757ul + 3037000493ul;
  return (unsigned)(*state >> 32) * 0x1p-32;
}

void kernel(void) {
  u64 state = seed;
  int inside = 0;
  double sum = 0;
  for (int i = 0; i < N; i++) {
    double x = draw(&state);
    double y = draw(&state);
    double r2 = x * x + y * y;
    if (r2 < 1) {
      inside++;
      sum += x * y * (1 - r2);
    }
  }
  result = sum / inside;
}
