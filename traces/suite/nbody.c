// Gravity between all pairs of bodies: a square root and a divide for each pair, amid dependent arithmetic.
#include "kernel.h"

enum { n = 80 };
static double x[n], y[n], z[n], mass[n], pull[n][3];

KERNEL void attract(int i) {
  double ax = 0, ay = 0, az = 0;
  for (int j = 0; j < n; j++) {
    const double dx = x[j] - x[i], dy = y[j] - y[i], dz = z[j] - z[i];
    const double square = dx * dx + dy * dy + dz * dz + 0.01;
    const double strength = mass[j] / (square * sqrt(square));
    ax += strength * dx, ay += strength * dy, az += strength * dz;
  }
  pull[i][0] = ax, pull[i][1] = ay, pull[i][2] = az;
}

int main(void) {
  for (int i = 0; i < n; i++) x[i] = noise(), y[i] = noise(), z[i] = noise(), mass[i] = 2 + noise();
  FPUSIM_BEGIN();
  for (int i = 0; i < n; i++) attract(i);
  FPUSIM_END();

  // The forces cancel.
  for (int axis = 0; axis < 3; axis++) {
    double force = 0;
    for (int i = 0; i < n; i++) force += mass[i] * pull[i][axis];
    if (differs(force, 0, 1e-8) || pull[0][axis] == 0) return 1;
  }
  return 0;
}
