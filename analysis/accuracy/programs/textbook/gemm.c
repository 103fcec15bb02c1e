/* A matrix product in blocks of 2 by 2. */
#include "bench.h"

enum { N = 14 };
double a[N][N], b[N][N], c[N][N];

void setup(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      a[i][j] = uniform();
      b[i][j] = uniform();
    }
}

void kernel(void) {
  for (int i = 0; i < N; i += 2)
    for (int j = 0; j < N; j += 2) {
      double c00 = 0, c01 = 0, c10 = 0, c11 = 0;
      for (int k = 0; k < N; k++) {
        c00 += a[i][k] * b[k][j];
        c01 += a[i][k] * b[k][j + 1];
        c10 += a[i + 1][k] * b[k][j];
        c11 += a[i + 1][k] * b[k][j + 1];
      }
      c[i][j] = c00;
      c[i][j + 1] = c01;
      c[i + 1][j] = c10;
      c[i + 1][j + 1] = c11;
    }
  result = c[N - 1][N - 2];
}
