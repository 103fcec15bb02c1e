// qsort on random numbers: a call through a pointer, and an unpredictable branch, for each comparison.
// The exit status says whether they came out in order.
#include <stdlib.h>

#include "random.h"

enum { count = 50000 };

static double values[count];

static int compare(const void* left, const void* right) {
  const double a = *(const double*)left, b = *(const double*)right;
  return (a > b) - (a < b);
}

int main(void) {
  int wrong = 0;
  for (int round = 0; round < ROUNDS; round++) {
    for (int i = 0; i < count; i++) values[i] = random_between(-1, 1);
    qsort(values, count, sizeof values[0], compare);
    for (int i = 1; i < count; i++) wrong += values[i - 1] > values[i];
  }
  return wrong != 0;
}
