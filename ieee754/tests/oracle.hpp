// What MPFR says that a result must be, in the RISC-V profile. It shares no arithmetic with the library.
#pragma once

#include <cstdint>  // before MPFR, which then declares its intmax_t functions
// clang-format off
#include <mpfr.h>
// clang-format on

#include "ieee754/operation.hpp"

namespace fpusim::ieee754::test {

class Real {
 public:
  explicit Real(int precision) { mpfr_init2(value_, precision); }
  Real(const Type& type, const AnyBits& bits);
  Real(const Real&) = delete;
  Real& operator=(const Real&) = delete;
  ~Real() { mpfr_clear(value_); }

  operator mpfr_ptr() const { return value_; }
  mpfr_ptr operator->() const { return value_; }
  bool signals() const { return signals_; }

 private:
  mutable mpfr_t value_;
  bool signals_ = false;
};

// Enough bits to round from again.
inline int ample_precision(const Format& format) {
  return format.precision + 8;
}

// `x` was rounded toward zero to an ample precision, and `ternary` is what MPFR returned then.
Result<AnyBits> round_to_format(const Format& format, mpfr_ptr x, int ternary, const Environment& env);

Result<AnyBits> expected_result(const Operation& operation, const Operands& operands, const Environment& env,
                                bool exact);

}  // namespace fpusim::ieee754::test
