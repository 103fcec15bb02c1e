/* y += a x: two loads and a store to each multiply-add. */
#include "bench.h"

enum { N = 200, PASSES = 5 };
double x[N], y[N], a[PASSES];

void setup(void) {
  for (int i = 0; i < N; i++) {
    x[i] = uniform();
    y[i] = uniform();
  }
  for (int p = 0; p < PASSES; p++) a[p] = uniform();
}

__attribute__((noipa)) static void daxpy(long n, double s, const double* restrict u, double* restrict v) {
  for (long i = 0; i < n; i++) v[i] += s * u[i];
}

void kernel(void) {
  for (int p = 0; p < PASSES; p++) daxpy(N, a[p], x, y);
  result = y[N - 1];
}
