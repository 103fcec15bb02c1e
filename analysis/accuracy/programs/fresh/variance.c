/* Welford's running mean and variance for a few channels, each kept in a structure that a call updates in memory. */
#include "bench.h"

enum { N = 240, CHANNELS = 3 };
typedef struct {
  long count;
  double mean, squares, least, most;
} Moments;
Moments moments[CHANNELS];
float sample[N];
unsigned char channel[N];

void setup(void) {
  for (int i = 0; i < N; i++) {
    sample[i] = 10 * uniform();
    channel[i] = CHANNELS * (uniform() - 0.5);
  }
}

__attribute__((noinline)) static void observe(Moments* m, double x) {
  double step = x - m->mean;
  m->count++;
  m->mean += step / m->count;
  m->squares += step * (x - m->mean);
  if (x < m->least) m->least = x;
  if (x > m->most) m->most = x;
}

void kernel(void) {
  for (int c = 0; c < CHANNELS; c++) {
    moments[c].count = 0;
    moments[c].mean = moments[c].squares = moments[c].most = 0;
    moments[c].least = 1e9;
  }
  for (int i = 0; i < N; i++) observe(&moments[channel[i]], sample[i]);
  result = __builtin_sqrt(moments[0].squares / (moments[0].count - 1)) + moments[1].most - moments[2].least;
}
