// Blocks of binary32 numbers to bytes and back: minima, maxima and conversions, with little arithmetic.
#include "kernel.h"

enum { blocks = 256, n = 32 };
static float in[blocks][n], out[blocks][n], scale[blocks];
static unsigned char packed[blocks][n];

KERNEL void round_trip(int block) {
  const float* x = in[block];
  float least = x[0], most = x[0];
  for (int i = 1; i < n; i++) least = fminf(least, x[i]), most = fmaxf(most, x[i]);
  const float step = scale[block] = (most - least) / 255, inverse = 1 / step;
  for (int i = 0; i < n; i++) packed[block][i] = (unsigned char)(int)((x[i] - least) * inverse + 0.5f);
  for (int i = 0; i < n; i++) out[block][i] = least + step * (float)packed[block][i];
}

int main(void) {
  for (int i = 0; i < blocks * n; i++) in[i / n][i % n] = noise() * (1 + i / n);
  FPUSIM_BEGIN();
  for (int block = 0; block < blocks; block++) round_trip(block);
  FPUSIM_END();

  for (int i = 0; i < blocks * n; i++) {
    if (differs(out[i / n][i % n], in[i / n][i % n], 0.51 * scale[i / n])) return 1;
  }
  return 0;
}
