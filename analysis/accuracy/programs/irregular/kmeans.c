/* Two rounds of k-means in the plane, with a bounding box: compares, minima and maxima, and scattered sums. */
#include "bench.h"

enum { N = 64, K = 5, ROUNDS = 2 };
typedef struct {
  double x, y;
} Point;
Point point[N], centre[K], total[K];
int members[K];

void setup(void) {
  for (int i = 0; i < N; i++) {
    point[i].x = uniform();
    point[i].y = uniform();
  }
}

/* GCC calls a library for fmin and fmax, unless it may assume that there are no NaNs. */
static double least_of(double a, double b) {
  __asm__("fmin.d %0, %0, %1" : "+f"(a) : "f"(b));
  return a;
}

static double greatest_of(double a, double b) {
  __asm__("fmax.d %0, %0, %1" : "+f"(a) : "f"(b));
  return a;
}

static int nearest(Point p) {
  int best = 0;
  double least = 1e30;
  for (int k = 0; k < K; k++) {
    double dx = p.x - centre[k].x;
    double dy = p.y - centre[k].y;
    double d = dx * dx + dy * dy;
    if (d < least) {
      least = d;
      best = k;
    }
  }
  return best;
}

void kernel(void) {
  double left = 1e30, right = -1e30;
  for (int k = 0; k < K; k++) centre[k] = point[k];
  for (int round = 0; round < ROUNDS; round++) {
    for (int k = 0; k < K; k++) {
      total[k].x = total[k].y = 0;
      members[k] = 0;
    }
    for (int i = 0; i < N; i++) {
      int k = nearest(point[i]);
      total[k].x += point[i].x;
      total[k].y += point[i].y;
      members[k]++;
      left = least_of(left, point[i].x);
      right = greatest_of(right, point[i].x);
    }
    for (int k = 0; k < K; k++)
      if (members[k]) {
        centre[k].x = total[k].x / members[k];
        centre[k].y = total[k].y / members[k];
      }
  }
  result = centre[0].x + right - left;
}
