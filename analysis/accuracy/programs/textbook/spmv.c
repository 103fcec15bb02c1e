/* A sparse matrix times a vector: indirect loads, and rows of 2 to 11 entries. */
#include "bench.h"

enum { N = 64, MOST = 11 * N, PASSES = 2 };
double value[MOST], x[N], y[N];
int column[MOST], start[N + 1];

void setup(void) {
  int n = 0;
  for (int i = 0; i < N; i++) {
    x[i] = uniform();
    for (int k = 2 + (int)((uniform() - 0.5) * 10); k; k--, n++) {
      value[n] = uniform();
      column[n] = (uniform() - 0.5) * N;
    }
    start[i + 1] = n;
  }
}

void kernel(void) {
  for (int p = 0; p < PASSES; p++)
    for (int i = 0; i < N; i++) {
      double sum = y[i];
      for (int k = start[i]; k < start[i + 1]; k++) sum += value[k] * x[column[k]];
      y[i] = sum;
    }
  result = y[N - 1];
}
