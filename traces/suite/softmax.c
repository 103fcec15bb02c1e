// Softmax in binary32, with its own exponential: a polynomial, conversions, and moves between the register files.
#include "kernel.h"

enum { rows = 32, n = 256 };
static float score[rows][n], share[rows][n];

// For x from -80 to 0.
static inline float exponential(float x) {
  const int power = (int)(x * 1.442695f - 0.5f);
  const float r = x - (float)power * 0.6931472f;
  const union {
    int bits;
    float value;
  } scale = {(power + 127) << 23};
  return scale.value * (1 + r * (1 + r * (0.5f + r * (1.0f / 6 + r * (1.0f / 24 + r * (1.0f / 120))))));
}

KERNEL void softmax(const float* restrict in, float* restrict out) {
  float most = in[0], sum = 0;
  for (int i = 1; i < n; i++) most = fmaxf(most, in[i]);
  for (int i = 0; i < n; i++) sum += out[i] = exponential(in[i] - most);
  const float scale = 1 / sum;
  for (int i = 0; i < n; i++) out[i] *= scale;
}

int main(void) {
  for (int i = 0; i < rows * n; i++) score[i / n][i % n] = 6 * noise();
  FPUSIM_BEGIN();
  for (int row = 0; row < rows; row++) softmax(score[row], share[row]);
  FPUSIM_END();

  for (int row = 0; row < rows; row++) {
    if (differs(log(share[row][0] / share[row][1]), score[row][0] - score[row][1], 1e-3)) return 1;
  }
  return 0;
}
