/* Newton's method on cubics: each step waits for a divide, and the data decide how many steps there are. */
#include "bench.h"

enum { N = 64, MOST_STEPS = 30 };
double slope[N], target[N], root[N];

void setup(void) {
  for (int i = 0; i < N; i++) {
    double size = uniform();
    slope[i] = uniform();
    target[i] = 6 * size * size * size * size;
  }
}

void kernel(void) {
  int steps = 0;
  for (int i = 0; i < N; i++) {
    double x = 1;
    for (int k = 0; k < MOST_STEPS; k++, steps++) {
      double change = (x * (x * x + slope[i]) - target[i]) / (3 * x * x + slope[i]);
      x -= change;
      if (__builtin_fabs(change) < 1e-12 * x) break;
    }
    root[i] = x;
  }
  result = root[N - 1] + steps;
}
