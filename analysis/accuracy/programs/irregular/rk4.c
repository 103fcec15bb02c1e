/* Runge-Kutta steps of two systems, whose derivatives are called through a pointer and return through memory. */
#include "bench.h"

enum { SIZE = 3, STEPS = 16, SYSTEMS = 2 };
typedef void Derivative(const double* y, double* slope);
Derivative* systems[SYSTEMS];

static void lorenz(const double* y, double* slope) {
  slope[0] = 10 * (y[1] - y[0]);
  slope[1] = y[0] * (28 - y[2]) - y[1];
  slope[2] = y[0] * y[1] - 8. / 3 * y[2];
}

static void roessler(const double* y, double* slope) {
  slope[0] = -y[1] - y[2];
  slope[1] = y[0] + 0.2 * y[1];
  slope[2] = 0.2 + y[2] * (y[0] - 5.7);
}

void setup(void) {
  systems[0] = lorenz;
  systems[1] = roessler;
}

static void step(Derivative* f, double* y, double h) {
  double k[4][SIZE], trial[SIZE];
  f(y, k[0]);
  for (int stage = 1; stage < 4; stage++) {
    for (int i = 0; i < SIZE; i++) trial[i] = y[i] + (stage < 3 ? h / 2 : h) * k[stage - 1][i];
    f(trial, k[stage]);
  }
  for (int i = 0; i < SIZE; i++) y[i] += h / 6 * (k[0][i] + 2 * (k[1][i] + k[2][i]) + k[3][i]);
}

void kernel(void) {
  double y[SYSTEMS][SIZE];
  for (int i = 0; i < SIZE; i++) {
    y[0][i] = 1;
    y[1][i] = 1 + i;
  }
  for (int n = 0; n < STEPS; n++)
    for (int s = 0; s < SYSTEMS; s++) step(systems[s], y[s], 0.01);
  result = y[0][0] + y[1][0];
}
