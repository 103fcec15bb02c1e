/* An AArch64 Linux program with no C library: it runs each case on standard input and writes it to standard output. */
#include "instructions.h"

enum { system_read = 63, system_write = 64, system_exit = 93 };

static long system_call(long number, long first, void* buffer, long size) {
  register long x8 asm("x8") = number;
  register long x0 asm("x0") = first;
  register void* x1 asm("x1") = buffer;
  register long x2 asm("x2") = size;
  asm volatile("svc 0" : "+r"(x0) : "r"(x8), "r"(x1), "r"(x2) : "memory");
  return x0;
}

static void run(struct ArmCase* c) {
  unsigned long long index = 0;
#define X(operation, code, result)                                                                     \
  if (c->instruction == index++) {                                                                     \
    asm volatile("ldp d0, d1, [%1]; ldr d2, [%1, 16]; ldr x0, [%1]; msr fpcr, %0; msr fpsr, xzr;" code \
                 "; mrs %0, fpsr; str " result ", [%1]"                                                \
                 : "+&r"(c->control)                                                                   \
                 : "r"(c->operands)                                                                    \
                 : "x0", "v0", "v1", "v2", "memory");                                                  \
  }
  ARM_INSTRUCTIONS(X)
}

void _start(void) {
  static struct ArmCase cases[1024];
  long size;
  while ((size = system_call(system_read, 0, cases, sizeof cases)) > 0) {
    for (unsigned long at = 0; at < size / sizeof cases[0]; ++at) run(&cases[at]);
    system_call(system_write, 1, cases, size);
  }
  system_call(system_exit, 0, 0, 0);
}
