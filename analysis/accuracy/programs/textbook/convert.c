/* Interpolation in a table of integers: six conversions for each sample. */
#include "bench.h"

enum { N = 300, TABLE = 66 };
float in[N];
int table[TABLE], out[N];

void setup(void) {
  for (int i = 0; i < N; i++) in[i] = uniform() - 0.5;
  for (int i = 0; i < TABLE; i++) table[i] = uniform() * 10000;
}

void kernel(void) {
  for (int i = 0; i < N; i++) {
    double position = in[i] * 63.7;
    int k = (int)position;
    double low = table[k];
    double high = table[k + 1];
    out[i] = (int)(low + (position - k) * (high - low));
  }
  result = out[N - 1];
}
