/* The impedance of a ladder network at many frequencies: complex products, and quotients by Smith's method. */
#include "bench.h"

enum { FREQUENCIES = 24, RUNGS = 8 };
typedef struct {
  double re, im;
} Complex;
double resistance[RUNGS], inductance[RUNGS], capacitance[RUNGS], magnitude[FREQUENCIES];

void setup(void) {
  for (int r = 0; r < RUNGS; r++) {
    resistance[r] = 0.3 * uniform();
    inductance[r] = uniform();
    capacitance[r] = uniform();
  }
}

static Complex multiply(Complex a, Complex b) {
  return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static Complex divide(Complex a, Complex b) {
  if (__builtin_fabs(b.re) >= __builtin_fabs(b.im)) {
    double ratio = b.im / b.re;
    double scale = b.re + b.im * ratio;
    return (Complex){(a.re + a.im * ratio) / scale, (a.im - a.re * ratio) / scale};
  }
  double ratio = b.re / b.im;
  double scale = b.im + b.re * ratio;
  return (Complex){(a.re * ratio + a.im) / scale, (a.im * ratio - a.re) / scale};
}

void kernel(void) {
  for (int f = 0; f < FREQUENCIES; f++) {
    double omega = 0.07 * (f + 1);
    Complex z = {1.3, 0};
    for (int r = 0; r < RUNGS; r++) {
      Complex loop = multiply(z, (Complex){0.01, omega * capacitance[r]});
      z = divide(z, (Complex){1 + loop.re, loop.im});
      z.re += resistance[r];
      z.im += omega * inductance[r];
    }
    magnitude[f] = __builtin_sqrt(z.re * z.re + z.im * z.im);
  }
  result = magnitude[FREQUENCIES - 1];
}
