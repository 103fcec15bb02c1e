// Four second-order filters in a row, in binary32: each sample waits for the last, so latency sets the pace.
#include "kernel.h"

enum { sections = 4, length = 4096 };
static float signal[length];

KERNEL void filter(float b0, float b1, float a1, float a2) {
  float first = 0, second = 0;
  for (int i = 0; i < length; i++) {
    const float in = signal[i], out = b0 * in + first;
    first = b1 * in + second - a1 * out;
    second = b0 * in - a2 * out;
    signal[i] = out;
  }
}

int main(void) {
  for (int i = 0; i < length; i++) signal[i] = i < length / 2 ? 1 + noise() : 1;
  FPUSIM_BEGIN();
  for (int section = 0; section < sections; section++) {
    const float a1 = -1.2f, a2 = 0.4f + 0.1f * (float)section, b0 = (1 + a1 + a2) / 4;
    filter(b0, 2 * b0, a1, a2);
  }
  FPUSIM_END();

  // A constant passes unchanged, but only after a delay.
  return differs(signal[length - 1], 1, 1e-4) || differs(signal[0], 0, 1e-2);
}
