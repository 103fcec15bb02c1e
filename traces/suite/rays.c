// The nearest sphere along each of many rays, in binary32: comparisons, and branches that are hard to predict.
#include "kernel.h"

enum { spheres = 16, rays = 800 };
typedef struct {
  float x, y, z;
} Vector;
static Vector centre[spheres], direction[rays];
static float distance[rays];
static int nearest[rays];
static const float radius = 0.8f;

static inline float dot(Vector a, Vector b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

KERNEL void trace(int ray) {
  float least = 100;
  nearest[ray] = -1;
  for (int i = 0; i < spheres; i++) {
    const float along = dot(centre[i], direction[ray]);
    const float inside = radius * radius - (dot(centre[i], centre[i]) - along * along);
    if (inside <= 0) continue;
    const float hit = along - sqrtf(inside);
    if (hit < least) least = hit, nearest[ray] = i;
  }
  distance[ray] = least;
}

int main(void) {
  for (int i = 0; i < spheres; i++) centre[i] = (Vector){2 * noise(), 2 * noise(), 5 + noise()};
  for (int i = 0; i < rays; i++) {
    const float x = 0.4 * noise(), y = 0.4 * noise();
    direction[i] = (Vector){x, y, sqrtf(1 - x * x - y * y)};
  }
  FPUSIM_BEGIN();
  for (int ray = 0; ray < rays; ray++) trace(ray);
  FPUSIM_END();

  // Each hit lies on its sphere.
  int hits = 0;
  for (int ray = 0; ray < rays; ray++) {
    if (nearest[ray] < 0) continue;
    const Vector c = centre[nearest[ray]], d = direction[ray];
    const Vector out = {distance[ray] * d.x - c.x, distance[ray] * d.y - c.y, distance[ray] * d.z - c.z};
    if (differs(dot(out, out), radius * radius, 1e-3)) return 1;
    hits++;
  }
  return hits < rays / 4;
}
