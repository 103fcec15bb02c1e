// The one decimal rounder, and the results that need none.
#pragma once

#include <initializer_list>

#include "ieee754/core/round.hpp"
#include "ieee754/decimal/number.hpp"

namespace fpusim::ieee754::decimal {

// A finite result at its preferred exponent, or as near as the word allows. With `sticky`, the true magnitude is
// greater by less than a unit of the last digit, and there are more digits than the precision.
template <class Word>
struct Unrounded {
  Word coefficient{};
  int exponent = 0;
  bool negative = false;
  bool sticky = false;
};

constexpr Unrounded<Uint128> exactly(const Number& x) {
  return {x.coefficient, x.exponent, x.negative};
}

// Rounds away any count of digits from one up. The coefficient must be below half of 10^digits_in<Word>.
template <class Word>
[[gnu::always_inline]] inline Result<Word> round_off(const Unrounded<Word>& x, int count, Rounding rounding) {
  count = std::min(count, digits_in<Word>);
  const auto [kept, dropped] = split_digits(x.coefficient, count);
  const Word half = powers_of_ten<Word>[count] / 2;
  const bool between = x.sticky | ((dropped != 0) & (dropped != half));
  const std::uint64_t rest = core::one_half * (dropped >= half) | between;
  return {kept + core::rounds_away(rounding, x.negative, is_odd(kept), rest), rest != 0 ? flag::inexact : flag::none};
}

template <class Word>
constexpr BasicNumber<Word> largest(const Format& format, bool negative) {
  return {powers_of_ten<Word>[format.precision()] - 1, format.max_quantum(), negative};
}

template <class Word>
constexpr BasicNumber<Word> infinity(bool negative) {
  return {0, 0, negative, Kind::infinite};
}

// An exponent above the format's range comes down as far as the coefficient has room for zeros.
template <class Word>
Result<BasicNumber<Word>> clamp_or_overflow(const Format& format, BasicNumber<Word> x, Flags flags, Rounding rounding) {
  if (x.coefficient != 0) {
    if (x.leading_exponent() > format.max_exponent()) {
      const bool away = core::rounds_away(rounding, x.negative, true, ~std::uint64_t{0});
      return {away ? infinity<Word>(x.negative) : largest<Word>(format, x.negative), flag::overflow | flag::inexact};
    }
    x.coefficient = append_zeros(x.coefficient, x.exponent - format.max_quantum());
  }
  x.exponent = format.max_quantum();
  return {x, flags};
}

// Drops no more digits than it must, which gives the member of the cohort that the standard asks for. Tininess is
// detected before rounding: for decimal formats there is no choice.
template <class Word>
[[gnu::always_inline]] inline Result<BasicNumber<Word>> round_number(const Format& format, const Unrounded<Word>& x,
                                                                     Rounding rounding) {
  BasicNumber<Word> result{x.coefficient, x.exponent, x.negative};
  Flags flags = flag::none;
  const int digits = digit_count(x.coefficient);
  const int excess = std::max(digits - format.precision(), format.min_quantum() - x.exponent);
  if (excess > 0) {
    const Result<Word> rounded = round_off(x, excess, rounding);
    const bool tiny = x.exponent + digits <= format.min_exponent();
    flags = static_cast<Flags>(rounded.flags * (tiny ? flag::underflow | flag::inexact : flag::inexact));
    result.coefficient = rounded.value;
    result.exponent += excess;
    if (rounded.value == powers_of_ten<Word>[format.precision()]) [[unlikely]] {
      result.coefficient = powers_of_ten<Word>[format.precision() - 1];
      ++result.exponent;
    }
  }
  if (result.exponent > format.max_quantum()) [[unlikely]] {
    return clamp_or_overflow(format, result, flags, rounding);
  }
  return {result, flags};
}

Result<Uint128> round(const Format& format, const Unrounded<Uint128>& x, Rounding rounding);

// Rounds a number of any kind, which may come from any format.
Result<Uint128> pack(const Format& format, const Number& x, const Environment& env);

// The first NaN among the operands goes on, quiet, with as many of its payload's last digits as fit.
Result<Uint128> propagate_nan(const Format& format, std::initializer_list<Number> operands, const Environment& env);

Result<Uint128> invalid_operation(const Format& format);

}  // namespace fpusim::ieee754::decimal
