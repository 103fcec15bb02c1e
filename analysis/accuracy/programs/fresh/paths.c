/* Shortest paths between all pairs by Floyd and Warshall: a sum and a minimum between each load and store. */
#include "bench.h"

enum { N = 10 };
double edge[N][N], distance[N][N];

void setup(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) edge[i][j] = i == j ? 0 : uniform() < 0.9 ? uniform() : __builtin_inf();
}

/* GCC 12 would make fmin a call. */
static double minimum(double a, double b) {
  double least;
  __asm__("fmin.d %0, %1, %2" : "=f"(least) : "f"(a), "f"(b));
  return least;
}

void kernel(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) distance[i][j] = edge[i][j];
  for (int k = 0; k < N; k++)
    for (int i = 0; i < N; i++)
      for (int j = 0; j < N; j++) distance[i][j] = minimum(distance[i][j], distance[i][k] + distance[k][j]);
  result = distance[0][N - 1];
}
