/* Lennard-Jones forces from a list of pairs, in a periodic box and with a cutoff: gathers, and scattered sums. */
#include "bench.h"

enum { ATOMS = 24, PAIRS = 160 };
static const double BOX = 4, CUTOFF = 2.1;
double position[ATOMS][3], force[ATOMS][3];
unsigned short pair[PAIRS][2];

void setup(void) {
  for (int i = 0; i < ATOMS; i++)
    for (int d = 0; d < 3; d++) position[i][d] = BOX * (uniform() - 0.5);
  for (int p = 0; p < PAIRS; p++) {
    pair[p][0] = p * ATOMS / PAIRS;
    pair[p][1] = (pair[p][0] + 1 + (int)((ATOMS - 1) * (uniform() - 0.5))) % ATOMS;
  }
}

static double nearest_image(double d) {
  return d > BOX / 2 ? d - BOX : d < -BOX / 2 ? d + BOX : d;
}

void kernel(void) {
  double energy = 0;
  for (int i = 0; i < ATOMS; i++) force[i][0] = force[i][1] = force[i][2] = 0;
  for (int p = 0; p < PAIRS; p++) {
    int i = pair[p][0], j = pair[p][1];
    double apart[3], square = 0;
    for (int d = 0; d < 3; d++) {
      apart[d] = nearest_image(position[i][d] - position[j][d]);
      square += apart[d] * apart[d];
    }
    if (square > CUTOFF * CUTOFF) continue;
    double inverse = 1 / square;
    double sixth = inverse * inverse * inverse;
    double strength = 48 * inverse * sixth * (sixth - 0.5);
    energy += 4 * sixth * (sixth - 1);
    for (int d = 0; d < 3; d++) {
      force[i][d] += strength * apart[d];
      force[j][d] -= strength * apart[d];
    }
  }
  result = energy + force[0][0];
}
