// FP-dense work that needs no C library, so that Spike (with -DBARE_METAL) and qemu-riscv64 run the same instructions.
// -DKERNEL= chooses product, cholesky or stencil.
enum { n = 96 };

static double a[n][n], b[n][n], c[n][n];

static void fill(void) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++) {
      a[i][j] = 1.0 / (1 + i + j) + (i == j);
      b[i][j] = 0.37 + 0.011 * i - 0.007 * j;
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
