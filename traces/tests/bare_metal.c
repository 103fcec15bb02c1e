// A program that needs no operating system, so that Spike runs it too: a Cholesky factorisation, ROUNDS times over,
// each in another rounding mode, with the flags read in between.
#ifndef ROUNDS
#define ROUNDS 3
#endif
#ifndef ORDER
#define ORDER 5
#endif

volatile long long tohost __attribute__((aligned(64))), fromhost __attribute__((aligned(64)));
double matrix[ORDER][ORDER];
volatile float narrow;
int flags_seen;
long stack[256];

__attribute__((noipa)) void factorise(void) {
  for (int j = 0; j < ORDER; j++) {
    for (int i = j; i < ORDER; i++) {
      double sum = (i == j) + 1.0 / (i + j + 1);
      for (int k = 0; k < j; k++) sum -= matrix[i][k] * matrix[j][k];
      matrix[i][j] = i == j ? __builtin_sqrt(sum) : sum / matrix[j][j];
    }
  }
}

void start(void) {
  for (int round = 0; round < ROUNDS; round++) {
    int flags;
    __asm__ volatile("fsrm %0" : : "r"(round % 5) : "memory");
    factorise();
    narrow = matrix[ORDER - 1][0] * 1e-40;
    __asm__ volatile("fsflags %0, zero" : "=r"(flags) : : "memory");
    __atomic_fetch_or(&flags_seen, flags, __ATOMIC_RELAXED);
  }
  for (tohost = 1;;) {
  }
}

__asm__(".globl _start; _start: li t0, 0x2000; csrs mstatus, t0; lla sp, stack + 1024; j start");
