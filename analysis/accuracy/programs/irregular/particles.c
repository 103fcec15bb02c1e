/* Spreads particles on a periodic grid whose size is known only at run time: integer divides and multiplies. */
#include "bench.h"

enum { N = 128, MOST_CELLS = 256 };
int width, height, cell[N];
double offset[N], charge[N], grid[MOST_CELLS];

void setup(void) {
  width = 13;
  height = 11;
  for (int i = 0; i < N; i++) {
    cell[i] = (uniform() - 0.5) * width * height;
    offset[i] = uniform() - 0.5;
    charge[i] = uniform();
  }
}

void kernel(void) {
  for (int c = 0; c < width * height; c++) grid[c] = 0;
  for (int i = 0; i < N; i++) {
    int row = cell[i] / width;
    int column = cell[i] % width;
    double share = charge[i] * offset[i];
    grid[row * width + column] += charge[i] - share;
    grid[row * width + (column + 1) % width] += 0.5 * share;
    grid[(row + 1) % height * width + column] += 0.5 * share;
  }
  double energy = 0;
  for (int c = 0; c < width * height; c++) energy += grid[c] * grid[c];
  result = energy;
}
