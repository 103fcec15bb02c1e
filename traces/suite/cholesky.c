// Cholesky's factorization: dot products of growing length, each ending in a divide or a square root.
#include "kernel.h"

enum { n = 56 };
static double a[n][n], lower[n][n];

KERNEL void factorize(void) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j <= i; j++) {
      double rest = a[i][j];
      for (int k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      lower[i][j] = i == j ? sqrt(rest) : rest / lower[j][j];
    }
  }
}

int main(void) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j <= i; j++) a[i][j] = noise() + (i == j ? n : 0);
  }
  FPUSIM_BEGIN();
  factorize();
  FPUSIM_END();

  for (int j = 0; j < n; j++) {
    double sum = 0;
    for (int k = 0; k <= j; k++) sum += lower[n - 1][k] * lower[j][k];
    if (differs(sum, a[n - 1][j], 1e-9)) return 1;
  }
  return 0;
}
