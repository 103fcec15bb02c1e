// A filter of 32 taps in binary32, four outputs at a time: four chains of multiply-adds, fed by a sliding window.
#include "kernel.h"

enum { taps = 32, length = 2048 };
static float weight[taps], in[length + taps + 3], out[length];

KERNEL void filter(void) {
  for (int i = 0; i < length; i += 4) {
    float s0 = 0, s1 = 0, s2 = 0, s3 = 0, x0 = in[i], x1 = in[i + 1], x2 = in[i + 2];
#pragma GCC unroll 4
    for (int k = 0; k < taps; k++) {
      const float w = weight[k], x3 = in[i + k + 3];
      s0 += w * x0, s1 += w * x1, s2 += w * x2, s3 += w * x3;
      x0 = x1, x1 = x2, x2 = x3;
    }
    out[i] = s0, out[i + 1] = s1, out[i + 2] = s2, out[i + 3] = s3;
  }
}

int main(void) {
  for (int k = 0; k < taps; k++) weight[k] = noise();
  for (int i = 0; i < length + taps; i++) in[i] = noise();
  FPUSIM_BEGIN();
  filter();
  FPUSIM_END();

  for (int i = 0; i < length; i += 37) {
    double sum = 0;
    for (int k = 0; k < taps; k++) sum += (double)weight[k] * in[i + k];
    if (differs(out[i], sum, 1e-4)) return 1;
  }
  return 0;
}
