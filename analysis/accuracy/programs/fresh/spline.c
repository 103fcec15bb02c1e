/* Looks up a cubic spline with uneven knots: a binary search, then a divide and a short polynomial. */
#include "bench.h"

enum { KNOTS = 48, N = 100 };
double knot[KNOTS], height[KNOTS], curvature[KNOTS], query[N], answer[N];

void setup(void) {
  for (int k = 0; k < KNOTS; k++) {
    knot[k] = k ? knot[k - 1] + uniform() : 0;
    height[k] = uniform();
    curvature[k] = uniform() - 1;
  }
  for (int i = 0; i < N; i++) query[i] = knot[KNOTS - 1] * (uniform() - 0.5);
}

static double interpolate(double x) {
  unsigned low = 0;
  unsigned high = KNOTS - 1;
  while (high - low > 1) {
    unsigned middle = (low + high) >> 1;
    if (knot[middle] > x)
      high = middle;
    else
      low = middle;
  }
  double width = knot[high] - knot[low];
  double b = (x - knot[low]) / width;
  double a = 1 - b;
  double bend = (a * a * a - a) * curvature[low] + (b * b * b - b) * curvature[high];
  return a * height[low] + b * height[high] + bend * width * width * (1. / 6);
}

void kernel(void) {
  for (int i = 0; i < N; i++) answer[i] = interpolate(query[i]);
  result = answer[N - 1];
}
