// Radix-2 Fourier transforms in binary32: short chains of products and sums, between strided loads and stores.
#include "kernel.h"

enum { n = 1024, transforms = 2 };
static float re[transforms][n], im[transforms][n], cosine[n / 2], sine[n / 2];

// Leaves the frequencies in bit-reversed order.
KERNEL void transform(float* restrict x, float* restrict y) {
  for (int half = n / 2, stride = 1; half > 0; half /= 2, stride *= 2) {
    for (int start = 0; start < n; start += 2 * half) {
      for (int i = start, k = 0; i < start + half; i++, k += stride) {
        const float dx = x[i] - x[i + half], dy = y[i] - y[i + half];
        x[i] += x[i + half], y[i] += y[i + half];
        x[i + half] = dx * cosine[k] + dy * sine[k];
        y[i + half] = dy * cosine[k] - dx * sine[k];
      }
    }
  }
}

static double energy(void) {
  double sum = 0;
  for (int t = 0; t < transforms; t++) {
    for (int i = 0; i < n; i++) sum += re[t][i] * re[t][i] + im[t][i] * im[t][i];
  }
  return sum;
}

int main(void) {
  const double angle = 6.283185307179586 / n;
  for (int k = 0; k < n / 2; k++) cosine[k] = cos(angle * k), sine[k] = sin(angle * k);
  for (int i = 0; i < transforms * n; i++) re[i / n][i % n] = noise(), im[i / n][i % n] = noise();
  const double before = energy();
  FPUSIM_BEGIN();
  for (int t = 0; t < transforms; t++) transform(re[t], im[t]);
  FPUSIM_END();

  return differs(energy() / before, n, 0.01);  // Parseval's theorem
}
