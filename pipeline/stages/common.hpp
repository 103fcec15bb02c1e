// What every slice shares: formats, the payloads at its two ends, and the reading of an operand.
#pragma once

#include "pipeline/design/widths.hpp"
#include "pipeline/stages/payload.hpp"

namespace fpusim::pipeline {

template <int ExpWidth, int Precision>
struct Format {
  static constexpr int exp_width = ExpWidth;
  static constexpr int precision = Precision;
  static constexpr int width = ExpWidth + Precision;
  static constexpr int bias = (1 << (ExpWidth - 1)) - 1;
  static constexpr int infinite_exponent = (1 << ExpWidth) - 1;
  // Holds a product's exponent with its sign, and that of a 128-bit integer.
  static constexpr int wide_exp_width = std::max(ExpWidth, 7) + 2;

  using Word = Bits<width>;
  using Exponent = Bits<ExpWidth>;
  using WideExponent = Bits<wide_exp_width>;
  using Significand = Bits<Precision>;
  using Fraction = Bits<Precision - 1>;

  static constexpr Word encode(bool sign, int exponent, const Fraction& fraction = {}) {
    return concat(bit(sign), Exponent(exponent), fraction);
  }
  static constexpr Word canonical_nan = encode(false, infinite_exponent, Fraction::one_hot(Precision - 2));
};

template <isa::FpFormat Name>
using FormatOf = Format<isa::info(Name).exponent_width, isa::info(Name).precision>;

// What a stage knows of the design, beside its format.
struct Settings {
  bool flush_subnormals = false;
  int bits_per_cycle = 1;
  // Cycles that a divider idles after its recurrence, or in place of it.
  int pause = 0;
  int early_exit_pause = 0;
  int root_pause = 0;
};

// The values of the rm field.
enum Rounding { nearest_even, toward_zero, down, up, nearest_away };

// Whether a magnitude is incremented. `guard` is the first bit dropped, and `sticky` the OR of the others.
constexpr bool rounds_up(Bits<rounding_width> rounding, bool sign, bool last, bool guard, bool sticky) {
  switch (rounding.to_int()) {
    case nearest_even: return guard && (sticky || last);
    case down: return sign && (guard || sticky);
    case up: return !sign && (guard || sticky);
    case nearest_away: return guard;
    default: return false;
  }
}

// Where a result goes: both are settled at issue.
struct Tag {
  Bits<port_width> port;
  Bits<register_width> rd;  // the issuer's tag, below a bit that is set if the result is a floating-point number
  FPUSIM_FIELDS(port, rd)
};

// The register at the head of a slice.
template <int Width>
struct SliceInput {
  Tag tag;
  Bits<rounding_width> rounding;
  Bits<operation_width> operation;
  // A conversion's source format or integer type; fli's index; 1 for a divide that exits early; or the cycles until a
  // late addend is written, in which case c holds the addend's tag.
  Bits<variant_width> variant;
  Bits<3> boxed;  // bit 0 for a
  Bits<Width> a;
  Bits<Width> b;
  Bits<Width> c;
  FPUSIM_FIELDS(tag, rounding, operation, variant, boxed, a, b, c)

  constexpr bool is(Operation which) const { return operation.to_int() == static_cast<int>(which); }
};

// The name of SliceInput in fpusim 0.1.0.
template <int Width>
using Operands = SliceInput<Width>;

struct Flags {
  bool invalid = false;
  bool divide_by_zero = false;
  bool overflow = false;
  bool underflow = false;
  bool inexact = false;
  FPUSIM_FIELDS(invalid, divide_by_zero, overflow, underflow, inexact)

  constexpr std::uint8_t fflags() const {
    return static_cast<std::uint8_t>(invalid << 4 | divide_by_zero << 3 | overflow << 2 | underflow << 1 | inexact);
  }
};

// A floating-point value is not yet boxed; an integer is sign-extended to 64 bits.
template <int Width>
struct Result {
  Tag tag;
  Flags flags;
  Bits<Width> value;
  FPUSIM_FIELDS(tag, flags, value)
};

// The result of a slice that writes either register file.
template <class F>
using MixedResult = Result<std::max(F::width, 64)>;

// What the first stage decides and the last stage needs.
struct Carried {
  Tag tag;
  Bits<rounding_width> rounding;
  bool is_nan = false;
  bool is_infinite = false;   // unless is_nan
  bool special_sign = false;  // of an infinite operand's result, or of an exact zero
  bool invalid = false;
  bool divide_by_zero = false;
  FPUSIM_FIELDS(tag, rounding, is_nan, is_infinite, special_sign, invalid, divide_by_zero)
};

// One operand, taken apart.
template <class F>
struct Number {
  bool sign = false;
  typename F::Exponent exponent{1};  // biased; 1 for a subnormal number or a zero
  typename F::Significand significand;
  bool is_zero = true;
  bool is_subnormal = false;
  bool is_infinite = false;
  bool is_nan = false;
  bool is_signalling = false;
};

template <class F>
constexpr typename F::Word unbox(const typename F::Word& word, bool boxed) {
  return boxed ? word : F::canonical_nan;
}

template <class F>
constexpr Number<F> unpack_number(const typename F::Word& raw, bool boxed, bool flush_subnormals) {
  const auto word = unbox<F>(raw, boxed);
  const auto exponent = word.template slice<F::exp_width>(F::precision - 1);
  const bool normal = exponent.any();
  const auto fraction = flush_subnormals && !normal ? typename F::Fraction{} : typename F::Fraction{word};
  const bool is_nan = exponent.all() && fraction.any();
  return {.sign = word.top(),
          .exponent = normal ? exponent : typename F::Exponent{1},
          .significand = concat(bit(normal), fraction),
          .is_zero = !normal && !fraction.any(),
          .is_subnormal = !normal && fraction.any(),
          .is_infinite = exponent.all() && !fraction.any(),
          .is_nan = is_nan,
          .is_signalling = is_nan && !fraction.top()};
}

// Calls visit(FormatOf<format>{}).
constexpr decltype(auto) with_format(isa::FpFormat format, const auto& visit) {
  using enum isa::FpFormat;
  switch (format) {
    case f32: return visit(FormatOf<f32>{});
    case f64: return visit(FormatOf<f64>{});
    case f16: return visit(FormatOf<f16>{});
    case f128: return visit(FormatOf<f128>{});
    default: return visit(FormatOf<bf16>{});
  }
}

}  // namespace fpusim::pipeline
