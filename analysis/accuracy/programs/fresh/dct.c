/* A binary32 cosine transform of 8 by 8 blocks of bytes, by rows and then by columns: long runs without a branch. */
#include "bench.h"

enum { BLOCKS = 6, SIDE = 8, AREA = SIDE * SIDE };
unsigned char pixel[BLOCKS][AREA];
float spectrum[BLOCKS][AREA];

/* Ck is cos(k pi / 16) / 2. */
static const float C1 = 0.49039264f, C2 = 0.46193977f, C3 = 0.41573481f, C4 = 0.35355339f;
static const float C5 = 0.27778512f, C6 = 0.19134172f, C7 = 0.09754516f;

void setup(void) {
  for (int b = 0; b < BLOCKS; b++)
    for (int i = 0; i < AREA; i++) pixel[b][i] = 255 * (uniform() - 0.5);
}

static void transform(float* v, int stride) {
  float sum[4], difference[4];
  for (int i = 0; i < 4; i++) {
    sum[i] = v[i * stride] + v[(7 - i) * stride];
    difference[i] = v[i * stride] - v[(7 - i) * stride];
  }
  const float* d = difference;
  v[0] = C4 * (sum[0] + sum[3] + (sum[1] + sum[2]));
  v[4 * stride] = C4 * (sum[0] + sum[3] - (sum[1] + sum[2]));
  v[2 * stride] = C2 * (sum[0] - sum[3]) + C6 * (sum[1] - sum[2]);
  v[6 * stride] = C6 * (sum[0] - sum[3]) - C2 * (sum[1] - sum[2]);
  v[1 * stride] = C1 * d[0] + C3 * d[1] + C5 * d[2] + C7 * d[3];
  v[3 * stride] = C3 * d[0] - C7 * d[1] - C1 * d[2] - C5 * d[3];
  v[5 * stride] = C5 * d[0] - C1 * d[1] + C7 * d[2] + C3 * d[3];
  v[7 * stride] = C7 * d[0] - C5 * d[1] + C3 * d[2] - C1 * d[3];
}

void kernel(void) {
  for (int b = 0; b < BLOCKS; b++) {
    for (int i = 0; i < AREA; i++) spectrum[b][i] = pixel[b][i] - 128;
    for (int row = 0; row < SIDE; row++) transform(&spectrum[b][row * SIDE], 1);
    for (int column = 0; column < SIDE; column++) transform(&spectrum[b][column], SIDE);
  }
  result = spectrum[BLOCKS - 1][AREA - 1];
}
