// The corners of C's floating point: libm, rounding modes, exception flags, long double and exact printing.
// Each line is checked against what mathematics or IEEE 754 says it must be.
//
// Usage: numerics [TERMS]
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int failures;

static void verdict(int ok) {
  puts(ok ? ": ok" : ": WRONG");
  failures += !ok;
}

// Kept from the optimiser, which would move the arithmetic across the change of mode.
__attribute__((noipa)) static double harmonic_sum(int terms) {
  double sum = 0;
  for (int k = 1; k <= terms; k++) sum += 1.0 / k;
  return sum;
}

// On RISC-V long double is binary128, in software, so it stands in for the exact sum.
static void bracket_a_sum(int terms) {
  fesetround(FE_DOWNWARD);
  double low = harmonic_sum(terms);
  fesetround(FE_UPWARD);
  double high = harmonic_sum(terms);
  fesetround(FE_TONEAREST);
  long double precise = 0;
  for (int k = 1; k <= terms; k++) precise += 1.0L / k;
  printf("harmonic sum %a < %La < %a", low, precise, high);
  verdict(low < precise && precise < high);
}

static void test_identities(int terms) {
  double worst = 0, checksum = 0;
  for (int k = 1; k <= terms; k++) {
    double x = 1.5 * k / terms;
    double ones[] = {hypot(sin(x), cos(x)), exp(log(x)) / x, atan(tan(x)) / x, pow(cbrt(x), 3) / x, erf(x) + erfc(x)};
    for (size_t i = 0; i < sizeof ones / sizeof *ones; i++) worst = fmax(worst, fabs(ones[i] - 1));
    checksum += expm1(x) * sinf((float)x);
  }
  printf("libm identities hold to %a, checksum %a", worst, checksum);
  verdict(worst <= 16 * DBL_EPSILON);
}

static void test_quotient(const char* name, double dividend, double divisor, int expected_flags) {
  volatile double a = dividend, b = divisor;
  feclearexcept(FE_ALL_EXCEPT);
  volatile double quotient = a / b;
  int flags = fetestexcept(FE_ALL_EXCEPT);
  printf("%-16s %a / %a = %a", name, a, b, quotient);
  verdict(flags == expected_flags);
}

static void test_rounding(const char* name, int mode, long expected_up, long expected_down) {
  volatile double tie = 2.5;
  fesetround(mode);
  volatile long up = lrint(tie), down = lrint(-tie);
  fesetround(FE_TONEAREST);
  printf("%-16s 2.5 and -2.5 round to %ld and %ld", name, up, down);
  verdict(up == expected_up && down == expected_down);
}

int main(int argc, char** argv) {
  const int terms = argc > 1 ? atoi(argv[1]) : 1000;
  if (terms < 3) return fputs("usage: numerics [TERMS], at least 3\n", stderr), 2;

  bracket_a_sum(terms);
  test_identities(terms);

  test_quotient("inexact", 1, 3, FE_INEXACT);
  test_quotient("overflow", DBL_MAX, 0.5, FE_OVERFLOW | FE_INEXACT);
  test_quotient("underflow", DBL_MIN, 3, FE_UNDERFLOW | FE_INEXACT);
  test_quotient("exact subnormal", DBL_MIN, 4, 0);
  test_quotient("divide by zero", -1, 0, FE_DIVBYZERO);
  test_quotient("invalid", 0, 0, FE_INVALID);

  test_rounding("to nearest", FE_TONEAREST, 2, -2);
  test_rounding("upward", FE_UPWARD, 3, -2);
  test_rounding("downward", FE_DOWNWARD, 2, -3);
  test_rounding("toward zero", FE_TOWARDZERO, 2, -2);
  return failures != 0;
}
