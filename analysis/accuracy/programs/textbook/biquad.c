/* Two binary32 filter sections in series, clipped: recurrences and data-dependent branches. */
#include "bench.h"

enum { N = 300 };
float in[N], out[N];

void setup(void) {
  for (int i = 0; i < N; i++) in[i] = 4 * (uniform() - 1);
}

void kernel(void) {
  float s1 = 0, s2 = 0, t1 = 0, t2 = 0;
  for (int i = 0; i < N; i++) {
    float x = in[i];
    float y = 0.29f * x + s1;
    s1 = 0.58f * x + 0.11f * y + s2;
    s2 = 0.28f * x - 0.17f * y;
    float z = 0.41f * y + t1;
    t1 = 0.82f * y - 0.37f * z + t2;
    t2 = 0.43f * y - 0.19f * z;
    if (z > 0.5f) z = 0.5f;
    if (z < -0.5f) z = -0.5f;
    out[i] = z;
  }
  result = s1 + t1;
}
