/* Casts binary32 rays at spheres: small structures, early exits, and a square root for each hit. */
#include "bench.h"

enum { SIDE = 8, SPHERES = 5 };
typedef struct {
  float x, y, z;
} Vector;
struct {
  Vector centre;
  float radius;
} sphere[SPHERES];
unsigned char image[SIDE][SIDE];

static Vector minus(Vector a, Vector b) {
  return (Vector){a.x - b.x, a.y - b.y, a.z - b.z};
}
static Vector times(Vector a, float s) {
  return (Vector){a.x * s, a.y * s, a.z * s};
}
static float dot(Vector a, Vector b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

void setup(void) {
  for (int s = 0; s < SPHERES; s++) {
    sphere[s].centre.x = 4 * (uniform() - 1);
    sphere[s].centre.y = 4 * (uniform() - 1);
    sphere[s].centre.z = 4 * uniform();
    sphere[s].radius = uniform();
  }
}

static float shade(Vector ray) {
  int hit = -1;
  float nearest = 1e9f;
  for (int s = 0; s < SPHERES; s++) {
    float along = dot(ray, sphere[s].centre);
    float room = along * along - dot(sphere[s].centre, sphere[s].centre) + sphere[s].radius * sphere[s].radius;
    if (room < 0) continue;
    float distance = along - __builtin_sqrtf(room);
    if (distance > 0 && distance < nearest) {
      nearest = distance;
      hit = s;
    }
  }
  if (hit < 0) return 0;
  return dot(minus(sphere[hit].centre, times(ray, nearest)), ray) / sphere[hit].radius;
}

void kernel(void) {
  int brightness = 0;
  for (int row = 0; row < SIDE; row++)
    for (int column = 0; column < SIDE; column++) {
      Vector ray = {(column + 0.5f) / SIDE - 0.5f, (row + 0.5f) / SIDE - 0.5f, 1};
      image[row][column] = 250 * shade(times(ray, 1 / __builtin_sqrtf(dot(ray, ray))));
      brightness += image[row][column];
    }
  result = brightness;
}
