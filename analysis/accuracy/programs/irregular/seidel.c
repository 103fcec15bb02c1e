/* A plain and a red-black Gauss-Seidel sweep in place: each point needs neighbours that were just stored. */
#include "bench.h"

enum { N = 16 };
double u[N][N], source[N][N];

void setup(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      u[i][j] = uniform();
      source[i][j] = uniform() - 1;
    }
}

static inline void relax(int i, int j) {
  u[i][j] = 0.25 * (u[i - 1][j] + u[i + 1][j] + u[i][j - 1] + u[i][j + 1] + source[i][j]);
}

void kernel(void) {
  for (int i = 1; i < N - 1; i++)
    for (int j = 1; j < N - 1; j++) relax(i, j);
  for (int colour = 0; colour < 2; colour++)
    for (int i = 1; i < N - 1; i++)
      for (int j = 1 + ((i + colour) & 1); j < N - 1; j += 2) relax(i, j);
  result = u[N / 2][N / 2];
}
