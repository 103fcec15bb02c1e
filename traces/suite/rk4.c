// A spinning top, by the Runge-Kutta method: three chains of products that stay in registers, and no loads.
#include "kernel.h"

typedef struct {
  double x, y, z;
} Spin;
static Spin spin = {1, 0.5, 0.25};

// Euler's equations, for moments of inertia of 1, 2 and 3.
static inline Spin change(Spin s) {
  return (Spin){-s.y * s.z, s.z * s.x, s.x * s.y * (-1.0 / 3)};
}

static inline Spin moved(Spin s, double step, Spin by) {
  return (Spin){s.x + step * by.x, s.y + step * by.y, s.z + step * by.z};
}

KERNEL void advance(int steps, double h) {
  Spin s = spin;
  for (int i = 0; i < steps; i++) {
    const Spin a = change(s), b = change(moved(s, h / 2, a));
    const Spin c = change(moved(s, h / 2, b)), d = change(moved(s, h, c));
    s = moved(moved(moved(moved(s, h / 6, a), h / 3, b), h / 3, c), h / 6, d);
  }
  spin = s;
}

static double energy(void) {
  return spin.x * spin.x + 2 * spin.y * spin.y + 3 * spin.z * spin.z;
}

int main(void) {
  const double before = energy();
  FPUSIM_BEGIN();
  advance(5000, 0.01);
  FPUSIM_END();

  return differs(energy(), before, 1e-8) || spin.x == 1;
}
