/* Solves a tridiagonal system, then takes compensated running sums of the solution: three kinds of recurrence. */
#include "bench.h"

enum { N = 160 };
double below[N], diagonal[N], above[N], right[N], ratio[N], x[N], running[N];

void setup(void) {
  for (int i = 0; i < N; i++) {
    below[i] = uniform();
    diagonal[i] = 3 + uniform();
    above[i] = uniform();
    right[i] = uniform();
  }
}

void kernel(void) {
  ratio[0] = above[0] / diagonal[0];
  x[0] = right[0] / diagonal[0];
  for (int i = 1; i < N; i++) {
    double pivot = diagonal[i] - below[i] * ratio[i - 1];
    ratio[i] = above[i] / pivot;
    x[i] = (right[i] - below[i] * x[i - 1]) / pivot;
  }
  for (int i = N - 2; i >= 0; i--) x[i] -= ratio[i] * x[i + 1];
  double sum = 0, lost = 0;
  for (int i = 0; i < N; i++) {
    double term = x[i] - lost;
    double next = sum + term;
    lost = next - sum - term;
    running[i] = sum = next;
  }
  result = running[N - 1];
}
