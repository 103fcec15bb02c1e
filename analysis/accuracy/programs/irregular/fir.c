/* A binary32 FIR filter on 16-bit samples, with a ring buffer, a gain control and clipping. */
#include "bench.h"

enum { N = 96, TAPS = 8 };
short input[N], output[N];
float tap[TAPS], ring[TAPS];

void setup(void) {
  for (int i = 0; i < N; i++) input[i] = 60000 * (uniform() - 1);
  for (int t = 0; t < TAPS; t++) tap[t] = 0.4 * uniform();
}

void kernel(void) {
  float power = 1e8f;
  for (int t = 0; t < TAPS; t++) ring[t] = 0;
  for (unsigned i = 0; i < N; i++) {
    ring[i % TAPS] = input[i];
    float y = 0;
    for (unsigned t = 0; t < TAPS; t++) y += tap[t] * ring[(i - t) % TAPS];
    power += 0.05f * (y * y - power);
    int level = y * 20000 / __builtin_sqrtf(power);
    output[i] = level > 32767 ? 32767 : level < -32768 ? -32768 : level;
  }
  result = output[N - 1] + power;
}
