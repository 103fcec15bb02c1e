// A radix-2 fast Fourier transform in binary32: short chains of adds and multiplies between loads and stores.
// The check is that two tones show in the right bins at the right heights, and nothing else does.
//
// Usage: fft [TRANSFORMS]
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { points = 1024, low_tone = 5, high_tone = 37 };

typedef struct {
  float re, im;
} Complex;

static Complex roots[points];  // of unity, clockwise
static Complex samples[points], spectrum[points];
static int reversed[points];  // each index with its bits in the opposite order

static Complex times(Complex a, Complex b) {
  return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static void prepare(void) {
  for (int i = 0; i < points; i++) {
    float angle = (float)(2 * M_PI * i / points);
    roots[i] = (Complex){cosf(angle), -sinf(angle)};
    reversed[i] = reversed[i / 2] / 2 + i % 2 * (points / 2);
  }
  for (int i = 0; i < points; i++) {
    samples[i].re = 2 * roots[i * low_tone % points].re + roots[i * high_tone % points].im;
  }
}

__attribute__((noipa)) static void transform(void) {
  for (int i = 0; i < points; i++) spectrum[reversed[i]] = samples[i];
  for (int half = 1, stride = points / 2; half < points; half *= 2, stride /= 2) {
    for (int k = 0; k < half; k++) {
      Complex root = roots[k * stride];
      for (Complex *top = spectrum + k, *bottom = top + half; top < spectrum + points;
           top += 2 * half, bottom += 2 * half) {
        Complex even = *top, odd = times(*bottom, root);
        *top = (Complex){even.re + odd.re, even.im + odd.im};
        *bottom = (Complex){even.re - odd.re, even.im - odd.im};
      }
    }
  }
}

static float amplitude(int bin) {
  return hypotf(spectrum[bin].re, spectrum[bin].im) / (points / 2);
}

int main(int argc, char** argv) {
  const int transforms = argc > 1 ? atoi(argv[1]) : 12;
  if (transforms < 1) return fputs("usage: fft [TRANSFORMS]\n", stderr), 2;

  prepare();
  for (int i = 0; i < transforms; i++) transform();

  float noise = 0;
  for (int bin = 0; bin < points / 2; bin++) {
    if (bin != low_tone && bin != high_tone) noise = fmaxf(noise, amplitude(bin));
  }
  int ok = fabsf(amplitude(low_tone) - 2) < 1e-5f && fabsf(amplitude(high_tone) - 1) < 1e-5f && noise < 1e-5f;
  printf("tones %.9g and %.9g, noise %.9g: %s\n", amplitude(low_tone), amplitude(high_tone), noise,
         ok ? "ok" : "WRONG");
  return !ok;
}
