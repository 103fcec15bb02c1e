/* Quantises binary32 blocks to 8 bits, multiplies them as integers, and measures the error of the way back. */
#include "bench.h"

enum { BLOCKS = 8, N = 32 };
float weight[BLOCKS][N], scale[BLOCKS];
signed char level[BLOCKS][N], activation[N];

void setup(void) {
  for (int i = 0; i < N; i++) {
    activation[i] = 250 * (uniform() - 1);
    for (int b = 0; b < BLOCKS; b++) weight[b][i] = uniform() - 1;
  }
}

/* GCC 12 would make fmaxf a call. */
static float maximum(float a, float b) {
  float most;
  __asm__("fmax.s %0, %1, %2" : "=f"(most) : "f"(a), "f"(b));
  return most;
}

static void quantise(int b) {
  float largest = 0;
  for (int i = 0; i < N; i++) largest = maximum(largest, __builtin_fabsf(weight[b][i]));
  scale[b] = largest / 127;
  float inverse = 127 / largest;
  for (int i = 0; i < N; i++) level[b][i] = weight[b][i] * inverse + __builtin_copysignf(0.5f, weight[b][i]);
}

void kernel(void) {
  float total = 0, error = 0;
  for (int b = 0; b < BLOCKS; b++) {
    quantise(b);
    int product = 0;
    for (int i = 0; i < N; i++) product += level[b][i] * activation[i];
    total += product * scale[b];
    for (int i = 0; i < N; i++) {
      float lost = weight[b][i] - level[b][i] * scale[b];
      error += lost * lost;
    }
  }
  result = total + error;
}
