// Heat spreading along a rod, with a tridiagonal system solved at each step. Elimination takes two divisions a row,
// and the next row waits for them, so the divider sets the pace.
// The check is that a sine wave fades at the rate that its eigenvalue gives.
//
// Usage: tridiagonal [STEPS]
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { cells = 255 };

static double below[cells], diagonal[cells], above[cells], temperature[cells];

// Replaces the right-hand side by the solution.
__attribute__((noipa)) static void solve(double* x) {
  double ratio[cells];
  ratio[0] = above[0] / diagonal[0];
  x[0] /= diagonal[0];
  for (int i = 1; i < cells; i++) {
    double pivot = diagonal[i] - below[i] * ratio[i - 1];
    ratio[i] = above[i] / pivot;
    x[i] = (x[i] - below[i] * x[i - 1]) / pivot;
  }
  for (int i = cells - 2; i >= 0; i--) x[i] -= ratio[i] * x[i + 1];
}

int main(int argc, char** argv) {
  const int steps = argc > 1 ? atoi(argv[1]) : 250;
  const double coupling = 0.7, angle = M_PI / (cells + 1);
  if (steps < 1) return fputs("usage: tridiagonal [STEPS]\n", stderr), 2;

  for (int i = 0; i < cells; i++) {
    below[i] = above[i] = -coupling;
    diagonal[i] = 1 + 2 * coupling;
    temperature[i] = sin(angle * (i + 1));
  }
  for (int step = 0; step < steps; step++) solve(temperature);

  double middle = temperature[cells / 2], expected = pow(1 + 2 * coupling * (1 - cos(angle)), -steps);
  int ok = fabs(middle / expected - 1) < 1e-14 * (steps + 10);
  printf("middle %.17g after %d steps, expected %.17g: %s\n", middle, steps, expected, ok ? "ok" : "WRONG");
  return !ok;
}
