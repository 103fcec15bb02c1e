// The C library's functions on random arguments, whose range reductions and special cases branch unpredictably.
// Each function is undone by another, and the exit status says whether the arguments came back.
#include <math.h>

#include "random.h"

static int is_near(double value, double expected, double tolerance) {
  return fabs(value - expected) <= tolerance * (1 + fabs(expected));
}

int main(void) {
  const double tolerance = 1e-9, binary32_tolerance = 1e-5;
  int wrong = 0;
  for (int round = 0; round < ROUNDS; round++) {
    const double angle = random_between(-100, 100);
    wrong += !is_near(remainder(atan2(sin(angle), cos(angle)) - angle, 2 * M_PI), 0, tolerance);

    const double exponent = random_between(-30, 30);
    wrong += !is_near(log(exp(exponent)), exponent, tolerance);

    const double base = random_between(0, 1000);
    wrong += !is_near(cbrt(pow(base, 3)), base, tolerance);

    const double slope = random_between(-3, 3);
    wrong += !is_near(atanh(tanh(slope)), slope, tolerance);

    const float narrow = (float)random_between(-1, 1);
    wrong += !is_near(sinf(asinf(narrow)), narrow, binary32_tolerance);
    wrong += !is_near(logf(expf(narrow)), narrow, binary32_tolerance);
  }
  return wrong != 0;
}
