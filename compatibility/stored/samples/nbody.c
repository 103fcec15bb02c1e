// Planets round a star, by the leapfrog method. Each pair costs a square root and a division.
// The check is that energy is conserved.
//
// Usage: nbody [STEPS]
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { body_count = 8 };

typedef struct {
  double x, y, z;
} Vector;

typedef struct {
  Vector position, velocity;
  double mass;
} Body;

static Body bodies[body_count];

static Vector difference(Vector a, Vector b) {
  return (Vector){a.x - b.x, a.y - b.y, a.z - b.z};
}

static Vector add_scaled(Vector a, Vector b, double scale) {
  return (Vector){a.x + b.x * scale, a.y + b.y * scale, a.z + b.z * scale};
}

static double square(Vector a) {
  return a.x * a.x + a.y * a.y + a.z * a.z;
}

// Nearly circular orbits, each a little tilted, in units where the star's mass and gravity's constant are 1.
static void place_bodies(void) {
  bodies[0].mass = 1;
  for (int i = 1; i < body_count; i++) {
    double radius = 0.4 * i * (i + 1), speed = sqrt(1 / radius), angle = 2.4 * i;
    bodies[i].position = (Vector){radius * cos(angle), radius * sin(angle), 0.01 * i};
    bodies[i].velocity = (Vector){-speed * sin(angle), speed * cos(angle), 0};
    bodies[i].mass = 1e-5 * i;
  }
}

__attribute__((noipa)) static void kick(double time) {
  for (int i = 0; i < body_count; i++) {
    for (int j = i + 1; j < body_count; j++) {
      Vector apart = difference(bodies[j].position, bodies[i].position);
      double distance_squared = square(apart);
      double pull = time / (distance_squared * sqrt(distance_squared));
      bodies[i].velocity = add_scaled(bodies[i].velocity, apart, pull * bodies[j].mass);
      bodies[j].velocity = add_scaled(bodies[j].velocity, apart, -pull * bodies[i].mass);
    }
  }
}

__attribute__((noipa)) static void drift(double time) {
  for (int i = 0; i < body_count; i++) bodies[i].position = add_scaled(bodies[i].position, bodies[i].velocity, time);
}

static double energy(void) {
  double sum = 0;
  for (int i = 0; i < body_count; i++) {
    sum += 0.5 * bodies[i].mass * square(bodies[i].velocity);
    for (int j = i + 1; j < body_count; j++) {
      sum -= bodies[i].mass * bodies[j].mass / sqrt(square(difference(bodies[j].position, bodies[i].position)));
    }
  }
  return sum;
}

int main(int argc, char** argv) {
  const int steps = argc > 1 ? atoi(argv[1]) : 1000;
  const double time_step = 0.01;
  if (steps < 1) return fputs("usage: nbody [STEPS]\n", stderr), 2;

  place_bodies();
  double before = energy();
  for (int step = 0; step < steps; step++) {
    drift(time_step / 2);
    kick(time_step);
    drift(time_step / 2);
  }
  double after = energy();

  int ok = fabs(after / before - 1) < 1e-5;
  printf("energy %.17g before, %.17g after %d steps: %s\n", before, after, steps, ok ? "ok" : "WRONG");
  return !ok;
}
