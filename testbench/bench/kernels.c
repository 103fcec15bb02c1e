// FP-dense work that needs no C library, so that Spike (with -DBARE_METAL) and qemu-riscv64 run the same instructions.
// -DKERNEL= chooses product, cholesky, stencil, convolution or gravity, and -DROUNDS= how often it runs.
enum { n = 96, taps = 5 };

static double a[n][n], b[n][n], c[n][n];
static float image[n][n], weights[taps][taps];

static void fill(void) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      a[i][j] = 1.0 / (1 + i + j) + (i == j);
      b[i][j] = 0.37 + 0.011 * i - 0.007 * j;
      image[i][j] = a[i][j];
      if (i < taps && j < taps) weights[i][j] = b[i][j];
    }
  }
}

void product(void) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      double sum = 0;
      for (int k = 0; k < n; k++) sum += a[i][k] * b[k][j];
      c[i][j] = sum;
    }
  }
}

void cholesky(void) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j <= i; j++) {
      double sum = a[i][j];
      for (int k = 0; k < j; k++) sum -= c[i][k] * c[j][k];
      c[i][j] = i == j ? __builtin_sqrt(sum) : sum / c[j][j];
    }
  }
}

void stencil(void) {
  for (int i = 1; i < n - 1; i++) {
    for (int j = 1; j < n - 1; j++) {
      c[i][j] = 0.6 * a[i][j] + 0.1 * (a[i - 1][j] + a[i + 1][j] + a[i][j - 1] + a[i][j + 1]);
    }
  }
}

// In binary32.
void convolution(void) {
  for (int i = 0; i <= n - taps; i++) {
    for (int j = 0; j <= n - taps; j++) {
      float sum = 0;
      for (int y = 0; y < taps; y++) {
        for (int x = 0; x < taps; x++) sum += weights[y][x] * image[i + y][j + x];
      }
      c[i][j] = sum;
    }
  }
}

// The pull between each pair of points: a square root and a divide in every iteration.
void gravity(void) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      const double dx = a[0][i] - a[0][j], dy = b[0][i] - b[0][j];
      const double square = dx * dx + dy * dy + 1e-3;
      c[i][j] = b[1][j] / (square * __builtin_sqrt(square));
    }
  }
}

#ifdef BARE_METAL
volatile long tohost __attribute__((aligned(64))), fromhost __attribute__((aligned(64)));
long stack[256];
__asm__(".globl _start; _start: li t0, 0x2000; csrs mstatus, t0; lla sp, stack + 2048; j run");

static void stop(long status) {
  for (tohost = 2 * status + 1;;) {
  }
}
#else
__asm__(".globl _start; _start: j run");

static void stop(long status) {
  __asm__ volatile("mv a0, %0; li a7, 93; ecall" : : "r"(status) : "a0", "a7");
}
#endif

void run(void) {
  fill();
  for (int round = 0; round < ROUNDS; round++) {
    KERNEL();
    __asm__ volatile("" : : "r"(c) : "memory");
  }
  stop(!(c[1][1] > 0));
}
