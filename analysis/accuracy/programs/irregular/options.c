/* Black-Scholes prices, through calls of an exponential, a logarithm and a normal distribution. */
#include "bench.h"

enum { N = 32 };
double spot[N], strike[N], years[N], price[N];
typedef union {
  double value;
  long bits;
} Number;
static const double LN2 = 0.6931471805599453, RATE = 0.03, VOLATILITY = 0.3;

void setup(void) {
  for (int i = 0; i < N; i++) {
    spot[i] = 100 * uniform();
    strike[i] = 100 * uniform();
    years[i] = uniform();
  }
}

__attribute__((noinline)) static double exponential(double x) {
  long k = x * (1 / LN2) + (x < 0 ? -0.5 : 0.5);
  double r = x - k * LN2;
  Number scale = {.bits = (k + 1023) << 52};
  return scale.value * (1 + r * (1 + r * (1. / 2 + r * (1. / 6 + r * (1. / 24 + r * (1. / 120 + r * (1. / 720)))))));
}

__attribute__((noinline)) static double logarithm(double x) {
  Number m = {x};
  long k = (m.bits >> 52) - 1023;
  m.bits -= k * (1l << 52);
  if (m.value > 1.4142135623730951) {
    m.value *= 0.5;
    k++;
  }
  double s = (m.value - 1) / (m.value + 1);
  double s2 = s * s;
  return k * LN2 + 2 * s * (1 + s2 * (1. / 3 + s2 * (1. / 5 + s2 * (1. / 7))));
}

__attribute__((noinline)) static double normal(double x) {
  double t = 1 / (1 + 0.33267 * __builtin_fabs(x));
  double tail = 0.3989422804014327 * exponential(-0.5 * x * x) * t * (0.4361836 + t * (-0.1201676 + t * 0.937298));
  return x < 0 ? tail : 1 - tail;
}

void kernel(void) {
  for (int i = 0; i < N; i++) {
    double spread = VOLATILITY * __builtin_sqrt(years[i]);
    double d = (logarithm(spot[i] / strike[i]) + RATE * years[i]) / spread + 0.5 * spread;
    price[i] = spot[i] * normal(d) - strike[i] * exponential(-RATE * years[i]) * normal(d - spread);
  }
  result = price[N - 1];
}
