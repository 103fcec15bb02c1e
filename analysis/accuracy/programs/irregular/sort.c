/* An insertion sort, then binary searches in its output: compares whose branches cannot be predicted. */
#include "bench.h"

enum { N = 56, KEYS = 48 };
double input[N], sorted[N], key[KEYS];

void setup(void) {
  for (int i = 0; i < N; i++) input[i] = uniform();
  for (int i = 0; i < KEYS; i++) key[i] = uniform();
}

static int rank(double value) {
  int low = 0, high = N;
  while (low < high) {
    int middle = (low + high) / 2;
    if (sorted[middle] < value)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

void kernel(void) {
  for (int i = 0; i < N; i++) {
    int j = i;
    for (; j > 0 && sorted[j - 1] > input[i]; j--) sorted[j] = sorted[j - 1];
    sorted[j] = input[i];
  }
  int ranks = 0;
  for (int i = 0; i < KEYS; i++) ranks += rank(key[i]);
  result = sorted[N / 2] + ranks;
}
