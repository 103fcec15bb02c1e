/* A binary32 layer normalisation and softmax of each row: short reductions, and an exponential made of bit fields. */
#include "bench.h"

enum { ROWS = 7, N = 24 };
float input[ROWS][N], gain[N], output[ROWS][N];

void setup(void) {
  for (int i = 0; i < N; i++) {
    gain[i] = uniform();
    for (int r = 0; r < ROWS; r++) input[r][i] = 8 * (uniform() - 1);
  }
}

static float power_of_two(float x) {
  int whole = x;
  float f = x - whole;
  union {
    int bits;
    float value;
  } scale = {(whole + 127) << 23};
  return scale.value * (1 + f * (0.6931472f + f * (0.2402265f + f * (0.0555041f + f * 0.0096181f))));
}

static void normalise(float* out, const float* in) {
  float mean = 0, variance = 0;
  for (int i = 0; i < N; i++) mean += in[i];
  mean /= N;
  for (int i = 0; i < N; i++) variance += (in[i] - mean) * (in[i] - mean);
  float scale = 1 / __builtin_sqrtf(variance / N + 1e-5f);
  for (int i = 0; i < N; i++) out[i] = (in[i] - mean) * scale * gain[i];
}

static void softmax(float* v) {
  float largest = v[0], sum = 0;
  for (int i = 1; i < N; i++)
    if (v[i] > largest) largest = v[i];
  for (int i = 0; i < N; i++) {
    v[i] = power_of_two(1.442695f * (v[i] - largest));
    sum += v[i];
  }
  for (int i = 0; i < N; i++) v[i] /= sum;
}

void kernel(void) {
  for (int r = 0; r < ROWS; r++) {
    normalise(output[r], input[r]);
    softmax(output[r]);
  }
  result = output[ROWS - 1][N - 1];
}
