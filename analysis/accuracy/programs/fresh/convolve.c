/* A binary32 convolution with 3 by 3 filters, then a rectifier and 2 by 2 pooling: deep nests of very short loops. */
#include "bench.h"

enum { SIDE = 10, TAPS = 3, FILTERS = 3, OUT = SIDE - TAPS + 1 };
float image[SIDE][SIDE], filter[FILTERS][TAPS][TAPS], feature[OUT][OUT], pooled[FILTERS][OUT / 2][OUT / 2];

void setup(void) {
  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++) image[y][x] = uniform() - 1;
  for (int f = 0; f < FILTERS; f++)
    for (int t = 0; t < TAPS * TAPS; t++) filter[f][t / TAPS][t % TAPS] = uniform() - 1;
}

void kernel(void) {
  for (int f = 0; f < FILTERS; f++) {
    for (int y = 0; y < OUT; y++)
      for (int x = 0; x < OUT; x++) {
        float sum = 0.01f;
        for (int i = 0; i < TAPS; i++)
          for (int j = 0; j < TAPS; j++) sum += filter[f][i][j] * image[y + i][x + j];
        feature[y][x] = sum > 0 ? sum : 0;
      }
    for (int y = 0; y < OUT; y += 2)
      for (int x = 0; x < OUT; x += 2)
        pooled[f][y / 2][x / 2] =
            0.25f * (feature[y][x] + feature[y][x + 1] + feature[y + 1][x] + feature[y + 1][x + 1]);
  }
  result = pooled[0][0][0] + pooled[FILTERS - 1][OUT / 2 - 1][OUT / 2 - 1];
}
