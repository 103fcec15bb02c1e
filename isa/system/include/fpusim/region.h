/* Marks the parts of a RISC-V program that `fpusim run --marked` times. For C, C++ and preprocessed assembly.
 *
 *   FPUSIM_BEGIN();
 *   for (int i = 0; i < n; i++) y[i] += a * x[i];
 *   FPUSIM_END();
 *
 * Each marker is one hint instruction, which does nothing on any core. For another architecture it is no instruction.
 */
#ifndef FPUSIM_REGION_H
#define FPUSIM_REGION_H

/* clang-format off */
#ifdef __ASSEMBLER__
#define FPUSIM_BEGIN() slti x0, x0, 0x7b0
#define FPUSIM_END() slti x0, x0, 0x7b1
#elif defined(__riscv)
#define FPUSIM_BEGIN() __asm__ __volatile__("slti x0, x0, 0x7b0" : : : "memory")
#define FPUSIM_END() __asm__ __volatile__("slti x0, x0, 0x7b1" : : : "memory")
/* The compiler moves no access to memory across a marker, but it may move arithmetic on local variables. To hold such
 * work inside, pin an input just after the first marker, and the result just before the second. */
#define FPUSIM_PIN(variable) __asm__ __volatile__("" : "+m"(variable))
#else
#define FPUSIM_BEGIN() ((void)0)
#define FPUSIM_END() ((void)0)
#define FPUSIM_PIN(variable) ((void)0)
#endif
/* clang-format on */

#endif
