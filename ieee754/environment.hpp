// What goes into an operation besides its operands, and what comes out.
#pragma once

#include <cstdint>

namespace fpusim::ieee754 {

// The first five have the values of RISC-V's rm field.
enum class Rounding : std::uint8_t { nearest_even, toward_zero, down, up, nearest_away, odd };

// Whose choices to follow where the standard leaves one: NaN results, invalid conversions, the flags of a flush.
enum class Profile : std::uint8_t { riscv, x86, arm };

// Arm detects tininess before rounding, the others after.
enum class Tininess : std::uint8_t { of_profile, before_rounding, after_rounding };

// The x87's precision control: add, subtract, multiply, divide and square root round extended80 to 64, 53 or 24 bits.
enum class X87Precision : std::uint8_t { extended, binary64, binary32 };

// The fastest code that may be used, if the CPU has it. No result depends on this.
enum class Paths : std::uint8_t { fastest, avx2, integer };

// The C interface reads its own structure as this one.
struct [[gnu::may_alias]] Environment {
  Rounding rounding = Rounding::nearest_even;
  Profile profile = Profile::riscv;
  Tininess tininess = Tininess::of_profile;
  X87Precision x87_precision = X87Precision::extended;
  Paths paths = Paths::fastest;
  // A tiny result becomes a zero of its sign, with underflow and, except on Arm, inexact.
  bool flush_to_zero = false;
  // A subnormal operand is read as a zero of its sign by every operation that takes an environment, comparisons too.
  bool denormals_are_zero = false;
  // Every NaN result is the default NaN, as with Arm's FPCR.DN. On RISC-V it always is.
  bool default_nan = false;
};

// Exceptions, in the bit order of RISC-V's fflags.
using Flags = std::uint8_t;
namespace flag {
inline constexpr Flags none = 0;
inline constexpr Flags inexact = 1;
inline constexpr Flags underflow = 2;
inline constexpr Flags overflow = 4;
inline constexpr Flags divide_by_zero = 8;
inline constexpr Flags invalid = 16;
}  // namespace flag

template <class Value>
struct Result {
  Value value{};
  Flags flags = flag::none;

  bool operator==(const Result&) const = default;
};

// The operations that round a sum, product, quotient or root: those with fast paths and array forms.
enum class Arithmetic : std::uint8_t { add, subtract, multiply, divide, square_root, multiply_add };

constexpr int operand_count(Arithmetic operation) {
  if (operation == Arithmetic::square_root) return 1;
  return operation == Arithmetic::multiply_add ? 3 : 2;
}

}  // namespace fpusim::ieee754
