/* Forward and back substitution with several right-hand sides: rows read along and across, and a divide after each. */
#include "bench.h"

enum { N = 18, SIDES = 3 };
double lower[N][N], side[SIDES][N], x[SIDES][N];

void setup(void) {
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < i; j++) lower[i][j] = uniform() - 1;
    lower[i][i] = 2 + uniform();
    for (int s = 0; s < SIDES; s++) side[s][i] = uniform();
  }
}

void kernel(void) {
  for (int s = 0; s < SIDES; s++) {
    for (int i = 0; i < N; i++) {
      x[s][i] = side[s][i];
      for (int j = 0; j < i; j++) x[s][i] -= lower[i][j] * x[s][j];
      x[s][i] /= lower[i][i];
    }
    for (int i = N - 1; i >= 0; i--) {
      for (int j = i + 1; j < N; j++) x[s][i] -= lower[j][i] * x[s][j];
      x[s][i] /= lower[i][i];
    }
  }
  result = x[SIDES - 1][0];
}
