/* Dynamic time warping in binary32: each cell takes the least of three neighbours, by branches that go either way. */
#include "bench.h"

enum { N = 24, M = 22 };
float a[N], b[M], cost[N + 1][M + 1];

void setup(void) {
  for (int i = 0; i < N; i++) a[i] = uniform();
  for (int j = 0; j < M; j++) b[j] = uniform();
  for (int i = 1; i <= N; i++) cost[i][0] = 1e30f;
  for (int j = 1; j <= M; j++) cost[0][j] = 1e30f;
}

void kernel(void) {
  for (int i = 1; i <= N; i++)
    for (int j = 1; j <= M; j++) {
      float least = cost[i - 1][j - 1];
      if (cost[i - 1][j] < least) least = cost[i - 1][j];
      if (cost[i][j - 1] < least) least = cost[i][j - 1];
      cost[i][j] = least + __builtin_fabsf(a[i - 1] - b[j - 1]);
    }
  result = cost[N][M];
}
