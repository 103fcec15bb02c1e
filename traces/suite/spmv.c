// Power iteration on a sparse matrix: indexed loads, one chain of multiply-adds a row, and rows of uneven length.
#include "kernel.h"

enum { rows = 1000, longest = 12, steps = 4 };
static int start[rows + 1], column[rows * longest];
static double value[rows * longest], vector[2][rows];

KERNEL void multiply(const double* x, double* y) {
  for (int row = 0; row < rows; row++) {
    double sum = 0;
    for (int i = start[row]; i < start[row + 1]; i++) sum += value[i] * x[column[i]];
    y[row] = sum;
  }
}

int main(void) {
  for (int row = 0; row < rows; row++) {
    const int length = 2 + (int)((noise() + 1) * (longest - 1) / 2);
    start[row + 1] = start[row] + length;
    for (int i = start[row]; i < start[row + 1]; i++) {
      column[i] = (int)((noise() + 1) * rows / 2);
      value[i] = 2.0 / length;
    }
    vector[0][row] = 1;
  }
  FPUSIM_BEGIN();
  for (int step = 0; step < steps; step++) multiply(vector[step % 2], vector[1 - step % 2]);
  FPUSIM_END();

  // Each row adds up to 2.
  for (int row = 0; row < rows; row++) {
    if (differs(vector[steps % 2][row], 1 << steps, 1e-9)) return 1;
  }
  return 0;
}
