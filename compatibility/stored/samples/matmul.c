// A matrix product in tiles of four by four, which keeps sixteen independent multiply-adds in flight.
// The check is that the product's elements add up to what the factors' column and row sums say they must.
//
// Usage: matmul [ORDER], a multiple of 4
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { tile = 4 };

#define UNROLLED _Pragma("GCC unroll 4")

static void multiply_tile(int n, double a[n][n], double b[n][n], double c[n][n], int row, int column) {
  double sum[tile][tile] = {{0}};
  for (int k = 0; k < n; k++) {
    UNROLLED for (int i = 0; i < tile; i++) {
      UNROLLED for (int j = 0; j < tile; j++) sum[i][j] += a[row + i][k] * b[k][column + j];
    }
  }
  UNROLLED for (int i = 0; i < tile; i++) {
    UNROLLED for (int j = 0; j < tile; j++) c[row + i][column + j] = sum[i][j];
  }
}

__attribute__((noipa)) static void multiply(int n, double a[n][n], double b[n][n], double c[n][n]) {
  for (int row = 0; row < n; row += tile) {
    for (int column = 0; column < n; column += tile) multiply_tile(n, a, b, c, row, column);
  }
}

int main(int argc, char** argv) {
  const int n = argc > 1 ? atoi(argv[1]) : 96;
  if (n < tile || n % tile != 0) return fputs("usage: matmul [ORDER], a multiple of 4\n", stderr), 2;
  double(*a)[n] = calloc(n, sizeof *a), (*b)[n] = calloc(n, sizeof *b), (*c)[n] = calloc(n, sizeof *c);
  if (!a || !b || !c) return fputs("matmul: out of memory\n", stderr), 2;

  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      a[i][j] = 0.1 * (i + 1) + 0.007 * j;
      b[i][j] = 0.3 * (j + 1) + 0.011 * i;
    }
  }
  multiply(n, a, b, c);

  double total = 0, expected = 0;
  for (int k = 0; k < n; k++) {
    double column_of_a = 0, row_of_b = 0;
    for (int i = 0; i < n; i++) {
      column_of_a += a[i][k];
      row_of_b += b[k][i];
      total += c[k][i];
    }
    expected += column_of_a * row_of_b;
  }

  int ok = fabs(total / expected - 1) < 1e-10;
  printf("order %d, sum %.17g, expected %.17g: %s\n", n, total, expected, ok ? "ok" : "WRONG");
  return !ok;
}
