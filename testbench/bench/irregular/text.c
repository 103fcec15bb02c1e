// Random numbers to text with printf and back with strtod, which both work on integers of many words.
// The exit status says whether each number came back.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "random.h"

int main(void) {
  char text[32];
  int wrong = 0;
  for (int round = 0; round < ROUNDS; round++) {
    const double value = ldexp(random_between(-1, 1), (int)random_between(-100, 100));
    snprintf(text, sizeof text, "%.17g", value);
    wrong += strtod(text, NULL) != value;

    const double price = random_between(0, 10000);
    snprintf(text, sizeof text, "%.2f", price);
    wrong += fabs(strtod(text, NULL) - price) > 0.01;
  }
  return wrong != 0;
}
