/* Bins weighted samples: a conversion makes each address, and a load often follows a store to the same bin. */
#include "bench.h"

enum { N = 400, BINS = 8 };
float sample[N];
unsigned char weight[N];
unsigned short count[BINS];
double moment[BINS];

void setup(void) {
  for (int i = 0; i < N; i++) {
    sample[i] = uniform() * uniform();
    weight[i] = 8 * uniform();
  }
}

void kernel(void) {
  for (int b = 0; b < BINS; b++) {
    count[b] = 0;
    moment[b] = 0;
  }
  for (int i = 0; i < N; i++) {
    int b = (sample[i] - 0.25f) * 5;
    if (b >= BINS) b = BINS - 1;
    count[b] += weight[i];
    moment[b] += (double)sample[i] * weight[i];
  }
  result = moment[2] / count[2];
}
