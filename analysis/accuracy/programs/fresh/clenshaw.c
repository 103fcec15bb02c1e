/* Chebyshev series by Clenshaw's recurrence, with the exception flags saved, tested and restored around each. */
#include "bench.h"

enum { N = 96, TERMS = 12, INVALID = 16 };
double coefficient[TERMS], x[N], y[N];

void setup(void) {
  for (int k = 0; k < TERMS; k++) coefficient[k] = (uniform() - 1) / (k + 1);
  for (int i = 0; i < N; i++) x[i] = 2 * (uniform() - 1);
}

static double series(double t) {
  double next = 0, after = 0;
  for (int k = TERMS - 1; k > 0; k--) {
    double b = 2 * t * next - after + coefficient[k];
    after = next;
    next = b;
  }
  return t * next - after + coefficient[0];
}

void kernel(void) {
  int domain_errors = 0;
  for (int i = 0; i < N; i++) {
    u64 saved, raised;
    double t = x[i];
    /* Naming the value in each statement keeps the arithmetic between the two. */
    __asm__ volatile("fsflags %0, zero" : "=r"(saved), "+f"(t));
    double root = __builtin_sqrt(series(t) + 0.3);
    __asm__ volatile("frflags %0" : "=r"(raised), "+f"(root));
    __asm__ volatile("fsflags %0" : : "r"(saved | raised));
    if (raised & INVALID) {
      domain_errors++;
      root = 0;
    }
    y[i] = root;
  }
  result = y[N - 1] + domain_errors;
}
