/* Conjugate gradients on a dense matrix, through calls of small vector routines. */
#include "bench.h"

enum { N = 14, STEPS = 5 };
double a[N][N], b[N], x[N], residual[N], direction[N], image[N];

void setup(void) {
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < i; j++) a[i][j] = a[j][i] = uniform() - 1;
    a[i][i] = 4 + uniform();
    b[i] = uniform();
  }
}

__attribute__((noipa)) static double dot(int n, const double* u, const double* v) {
  double sum = 0;
  for (int i = 0; i < n; i++) sum += u[i] * v[i];
  return sum;
}

__attribute__((noipa)) static void add_scaled(int n, double* out, const double* u, double scale, const double* v) {
  for (int i = 0; i < n; i++) out[i] = u[i] + scale * v[i];
}

void kernel(void) {
  for (int i = 0; i < N; i++) {
    x[i] = 0;
    residual[i] = direction[i] = b[i];
  }
  double norm = dot(N, residual, residual);
  for (int step = 0; step < STEPS; step++) {
    for (int i = 0; i < N; i++) image[i] = dot(N, a[i], direction);
    double alpha = norm / dot(N, direction, image);
    add_scaled(N, x, x, alpha, direction);
    add_scaled(N, residual, residual, -alpha, image);
    double next = dot(N, residual, residual);
    add_scaled(N, direction, residual, next / norm, direction);
    norm = next;
  }
  result = x[0] + norm;
}
