/* The butterflies of a radix-2 FFT, in place, with arbitrary twiddle factors. */
#include "bench.h"

enum { N = 128 };
typedef struct {
  double re, im;
} Complex;
Complex x[N], w[N / 2];

void setup(void) {
  for (int i = 0; i < N; i++) x[i] = (Complex){uniform(), uniform()};
  for (int i = 0; i < N / 2; i++) w[i] = (Complex){uniform() - 1, uniform() - 1};
}

void kernel(void) {
  for (long half = 1, step = N / 2; half < N; half *= 2, step /= 2)
    for (long i = 0; i < N; i += 2 * half)
      for (long j = 0; j < half; j++) {
        Complex a = x[i + j];
        Complex b = x[i + j + half];
        Complex t = w[j * step];
        double re = b.re * t.re - b.im * t.im;
        double im = b.re * t.im + b.im * t.re;
        x[i + j] = (Complex){a.re + re, a.im + im};
        x[i + j + half] = (Complex){a.re - re, a.im - im};
      }
  result = x[N - 1].re;
}
