/* Adaptive Simpson quadrature: recursion as deep as the function is sharp, with registers saved on the stack. */
#include "bench.h"

double peak;

void setup(void) {
  peak = uniform();
}

static double f(double x) {
  return 1 / (0.01 + (x - peak) * (x - peak));
}

static double refine(double a, double b, double fa, double fm, double fb, double whole, double tolerance) {
  double m = 0.5 * (a + b);
  double fl = f(0.5 * (a + m));
  double fr = f(0.5 * (m + b));
  double weight = (b - a) * (1. / 12);
  double left = weight * (fa + 4 * fl + fm);
  double right = weight * (fm + 4 * fr + fb);
  if (__builtin_fabs(left + right - whole) < 15 * tolerance) return left + right;
  return refine(a, m, fa, fl, fm, left, 0.5 * tolerance) + refine(m, b, fm, fr, fb, right, 0.5 * tolerance);
}

void kernel(void) {
  result = refine(0, 2, f(0), f(1), f(2), 0, 2e-5);
}
