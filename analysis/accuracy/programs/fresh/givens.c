/* QR factorisation by Givens rotations: a root and two divides, then an update of two rows. */
#include "bench.h"

enum { ROWS = 14, COLUMNS = 10 };
double input[ROWS][COLUMNS], r[ROWS][COLUMNS];

void setup(void) {
  for (int i = 0; i < ROWS; i++)
    for (int j = 0; j < COLUMNS; j++) input[i][j] = uniform() - 1;
}

static void rotate(double* upper, double* lower, int first) {
  double length = __builtin_sqrt(upper[first] * upper[first] + lower[first] * lower[first]);
  double c = upper[first] / length;
  double s = lower[first] / length;
  for (int j = first; j < COLUMNS; j++) {
    double rotated = c * upper[j] + s * lower[j];
    lower[j] = c * lower[j] - s * upper[j];
    upper[j] = rotated;
  }
}

void kernel(void) {
  for (int i = 0; i < ROWS; i++)
    for (int j = 0; j < COLUMNS; j++) r[i][j] = input[i][j];
  for (int j = 0; j < COLUMNS; j++)
    for (int i = ROWS - 1; i > j; i--) rotate(r[i - 1], r[i], j);
  result = r[COLUMNS - 1][COLUMNS - 1];
}
