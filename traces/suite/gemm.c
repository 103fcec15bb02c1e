// A matrix product in blocks of 4 by 4: sixteen independent multiply-adds to every eight loads.
#include "kernel.h"

enum { n = 48 };
static double a[n][n], b[n][n], c[n][n];

KERNEL void multiply_block(int row, int column) {
  double sum[4][4] = {{0}};
  for (int k = 0; k < n; k++) {
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
#pragma GCC unroll 4
      for (int j = 0; j < 4; j++) sum[i][j] += a[row + i][k] * b[k][column + j];
    }
  }
#pragma GCC unroll 16
  for (int i = 0; i < 16; i++) c[row + i / 4][column + i % 4] = sum[i / 4][i % 4];
}

int main(void) {
  for (int i = 0; i < n * n; i++) a[i / n][i % n] = noise(), b[i / n][i % n] = noise();
  FPUSIM_BEGIN();
  for (int row = 0; row < n; row += 4) {
    for (int column = 0; column < n; column += 4) multiply_block(row, column);
  }
  FPUSIM_END();

  // The product's sum follows from the sums of a's columns and b's rows.
  double sum = 0, expected = 0;
  for (int k = 0; k < n; k++) {
    double of_a = 0, of_b = 0;
    for (int i = 0; i < n; i++) of_a += a[i][k], of_b += b[k][i], sum += c[k][i];
    expected += of_a * of_b;
  }
  return differs(sum, expected, 1e-9);
}
