/* Escape times: a branch on an FP compare in every pass. */
#include "bench.h"

enum { N = 9, LIMIT = 16 };
int count[N][N];

void setup(void) {}

void kernel(void) {
  int total = 0;
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      double cr = -1.9 + 0.29 * j;
      double ci = -1.13 + 0.27 * i;
      double zr = cr;
      double zi = ci;
      int n = 0;
      for (; n < LIMIT && zr * zr + zi * zi < 4; n++) {
        double t = zr * zr - zi * zi + cr;
        zi = 2 * zr * zi + ci;
        zr = t;
      }
      total += count[i][j] = n;
    }
  result = total;
}
