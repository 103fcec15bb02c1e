// A bank of audio resonators in binary32, struck and left to ring. Their state decays into the subnormal range and
// rounding keeps it there, which is why silence is what some FPUs are slowest at.
// The check is that the ringing has died away. An FPU that flushes subnormals prints other figures.
//
// Usage: filter [STRIKES]
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { resonator_count = 4, samples_per_strike = 4096 };

typedef struct {
  float feedback[2];
  float state[2];  // the last two outputs
} Resonator;

static Resonator bank[resonator_count];
static float input[samples_per_strike], output[samples_per_strike];

static void tune(void) {
  for (int i = 0; i < resonator_count; i++) {
    float radius = 0.88f + 0.02f * i, angle = 0.3f + 0.25f * i;  // of the poles
    bank[i].feedback[0] = 2 * radius * cosf(angle);
    bank[i].feedback[1] = -radius * radius;
  }
}

__attribute__((noipa)) static void filter(void) {
  for (int n = 0; n < samples_per_strike; n++) {
    float sum = 0;
#pragma GCC unroll 4
    for (Resonator* r = bank; r < bank + resonator_count; r++) {
      float value = input[n] + r->feedback[0] * r->state[0] + r->feedback[1] * r->state[1];
      r->state[1] = r->state[0];
      r->state[0] = value;
      sum += value;
    }
    output[n] = sum;
  }
}

int main(int argc, char** argv) {
  const int strikes = argc > 1 ? atoi(argv[1]) : 12;
  if (strikes < 1) return fputs("usage: filter [STRIKES]\n", stderr), 2;

  tune();
  input[0] = 1;
  for (int strike = 0; strike < strikes; strike++) filter();

  int subnormals = 0;
  float peak = 0;
  for (int n = 0; n < samples_per_strike; n++) {
    subnormals += fpclassify(output[n]) == FP_SUBNORMAL;
    peak = fmaxf(peak, fabsf(output[n]));
  }
  float last = output[samples_per_strike - 1];
  int ok = peak >= resonator_count && fabsf(last) < 256 * FLT_MIN;
  printf("peak %.9g, last sample %a, %d of %d subnormal: %s\n", peak, last, subnormals, samples_per_strike,
         ok ? "ok" : "WRONG");
  return !ok;
}
