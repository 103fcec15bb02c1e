// The operations that never round: sign injection, minimum and maximum, comparisons, class, moves and fli.
#pragma once

#include "pipeline/stages/common.hpp"

namespace fpusim::pipeline {

// The 32 constants of fli.
template <class F>
constexpr typename F::Word immediate(int index) {
  using Fraction = typename F::Fraction;
  constexpr std::array small_powers{-16, -15, -8, -7, -4, -3};
  constexpr std::array large_powers{2, 3, 4, 7, 8, 15, 16};
  switch (index) {
    case 0: return F::encode(true, F::bias);
    case 1: return F::encode(false, 1);
    case 30: return F::encode(false, F::infinite_exponent);
    case 31: return F::canonical_nan;
    default: break;
  }
  // From 1/4 to 3 there are four to a binade.
  if (index >= 8 && index <= 22) {
    return F::encode(false, F::bias + (index >> 2) - 4, Fraction(index & 3) << (F::precision - 3));
  }
  const int exponent = F::bias + (index < 8 ? small_powers[index - 2] : large_powers[index - 23]);
  if (exponent < 1) return F::encode(false, 0, Fraction::one_hot(F::precision - 2 + exponent));
  return F::encode(false, std::min(exponent, F::infinite_exponent));
}

// The bit that fclass sets.
template <class F>
constexpr int class_of(const Number<F>& a) {
  if (a.is_nan) return a.is_signalling ? 8 : 9;
  const int rank = a.is_infinite ? 3 : (a.is_zero ? 0 : (a.is_subnormal ? 1 : 2));
  return a.sign ? 3 - rank : 4 + rank;
}

template <class F>
constexpr MixedResult<F> misc(const SliceInput<F::width>& in) {
  using enum isa::FpOperation;
  using Magnitude = Bits<F::width - 1>;
  using Half = Bits<F::width / 2>;
  const auto a_word = unbox<F>(in.a, in.boxed[0]);
  const auto b_word = unbox<F>(in.b, in.boxed[1]);
  const auto a = unpack_number<F>(in.a, in.boxed[0], false);
  const auto b = unpack_number<F>(in.b, in.boxed[1], false);

  const bool unordered = a.is_nan || b.is_nan;
  const bool signalling = a.is_signalling || b.is_signalling;
  const bool smaller = Magnitude{a_word}.value() < Magnitude{b_word}.value();
  const bool precedes = a.sign != b.sign ? a.sign : smaller != a.sign;  // -0 before +0; either, if they are the same
  const bool same = !unordered && (a_word == b_word || (a.is_zero && b.is_zero));
  const bool lower = !unordered && !same && precedes;

  const auto result = [&](const auto& value, bool invalid = false) {
    return MixedResult<F>{in.tag, {.invalid = invalid}, decltype(MixedResult<F>::value){value}};
  };
  const auto with_sign = [&](bool sign) { return result(concat(bit(sign), Magnitude{a_word})); };
  const auto extended = [&](const auto& value) {
    return result(Bits<64>{concat(Bits<64>::filled(value.top()), value)});
  };
  const auto choose = [&](bool first, bool nan) {
    return result(nan ? F::canonical_nan : (b.is_nan || (first && !a.is_nan) ? a_word : b_word), signalling);
  };
  switch (static_cast<Operation>(in.operation.to_int())) {
    case sign_copy: return with_sign(b.sign);
    case sign_negate: return with_sign(!b.sign);
    case sign_xor: return with_sign(a.sign != b.sign);
    case minimum_number: return choose(precedes, a.is_nan && b.is_nan);
    case maximum_number: return choose(!precedes, a.is_nan && b.is_nan);
    case minimum: return choose(precedes, unordered);
    case maximum: return choose(!precedes, unordered);
    case equal: return result(bit(same), signalling);
    case less: return result(bit(lower), unordered);
    case less_equal: return result(bit(lower || same), unordered);
    case less_quiet: return result(bit(lower), signalling);
    case less_equal_quiet: return result(bit(lower || same), signalling);
    case classify: return result(Bits<10>::one_hot(class_of(a)));
    case move_to_integer: return extended(in.a);
    case move_high_to_integer: return extended(in.a.template slice<Half::width>(Half::width));
    case move_pair_from_integer: return result(concat(Half{in.b}, Half{in.a}));
    case load_immediate: return result(immediate<F>(in.variant.to_int()));
    default: return result(in.a);
  }
}

}  // namespace fpusim::pipeline
