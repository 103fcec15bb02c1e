/* Gravity between all pairs: a square root and a divide for each. */
#include "bench.h"

enum { N = 12 };
struct {
  double x, y, z, m, ax, ay, az;
} body[N];

void setup(void) {
  for (int i = 0; i < N; i++) {
    body[i].x = uniform();
    body[i].y = uniform();
    body[i].z = uniform();
    body[i].m = uniform();
  }
}

void kernel(void) {
  for (int i = 0; i < N; i++) {
    double ax = 0, ay = 0, az = 0;
    for (int j = 0; j < N; j++) {
      double dx = body[j].x - body[i].x;
      double dy = body[j].y - body[i].y;
      double dz = body[j].z - body[i].z;
      double r2 = dx * dx + dy * dy + dz * dz + 0.01;
      double f = body[j].m / (r2 * __builtin_sqrt(r2));
      ax += f * dx;
      ay += f * dy;
      az += f * dz;
    }
    body[i].ax = ax;
    body[i].ay = ay;
    body[i].az = az;
  }
  result = body[N - 1].ax;
}
