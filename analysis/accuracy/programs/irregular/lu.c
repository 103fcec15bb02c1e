/* LU factorisation with partial pivoting: a search for the largest entry, row swaps, and loops that shorten. */
#include "bench.h"

enum { N = 14 };
double a[N][N], lu[N][N];

void setup(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) a[i][j] = uniform() - 1;
}

void kernel(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) lu[i][j] = a[i][j];
  for (int k = 0; k < N - 1; k++) {
    int pivot = k;
    for (int i = k + 1; i < N; i++)
      if (__builtin_fabs(lu[i][k]) > __builtin_fabs(lu[pivot][k])) pivot = i;
    if (pivot != k)
      for (int j = 0; j < N; j++) {
        double kept = lu[k][j];
        lu[k][j] = lu[pivot][j];
        lu[pivot][j] = kept;
      }
    for (int i = k + 1; i < N; i++) {
      double factor = lu[i][k] /= lu[k][k];
      for (int j = k + 1; j < N; j++) lu[i][j] -= factor * lu[k][j];
    }
  }
  result = lu[N - 1][N - 1];
}
