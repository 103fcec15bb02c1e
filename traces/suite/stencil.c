// Heat spreading on a plate, by a five-point stencil: additions and loads, over 100 KB of data.
#include "kernel.h"

enum { n = 80, steps = 4 };
static double plate[2][n][n];

KERNEL void diffuse(double (*restrict from)[n], double (*restrict to)[n]) {
  for (int i = 1; i < n - 1; i++) {
    for (int j = 1; j < n - 1; j++) {
      to[i][j] = 0.5 * from[i][j] + 0.125 * ((from[i - 1][j] + from[i + 1][j]) + (from[i][j - 1] + from[i][j + 1]));
    }
  }
}

int main(void) {
  // No heat gets as far as the edge, so none is lost.
  double heat = 0;
  for (int i = steps + 1; i < n - steps - 1; i++) {
    for (int j = steps + 1; j < n - steps - 1; j++) heat += plate[0][i][j] = 2 + noise();
  }
  FPUSIM_BEGIN();
  for (int step = 0; step < steps; step++) diffuse(plate[step % 2], plate[1 - step % 2]);
  FPUSIM_END();

  for (int i = 0; i < n * n; i++) heat -= plate[steps % 2][i / n][i % n];
  return differs(heat, 0, 1e-6) || plate[steps % 2][1][n / 2] == 0;
}
