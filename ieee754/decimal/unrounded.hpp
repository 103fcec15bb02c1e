// Arithmetic on finite numbers, up to the rounding. A 64-bit word serves for decimal64, a 128-bit one for any format.
#pragma once

#include "ieee754/decimal/round.hpp"

namespace fpusim::ieee754::decimal {

// The most digits of an operand.
template <class Word>
inline constexpr int operand_digits = Format{bits_in<Word>}.precision();

// Two more leave one to round by, even after a borrow.
template <class Word>
inline constexpr int working_digits = operand_digits<Word> + 2;

// The operands have at most `digits` - 2 digits.
template <class Word>
[[gnu::always_inline]] inline Unrounded<Word> sum(const Unrounded<Word>& a, const Unrounded<Word>& b, int digits,
                                                  Rounding rounding) {
  // Which exponent is greater, and whether the signs agree, are coin tosses: masks stand in for branches.
  const bool swap = a.exponent < b.exponent;
  const bool subtract = a.negative != b.negative;
  const Word exchange = (a.coefficient ^ b.coefficient) & mask_if<Word>(swap);
  const Word upper = a.coefficient ^ exchange;
  Word lower = b.coefficient ^ exchange;
  const int distance = negate_if(swap, a.exponent - b.exponent);
  const int zeros = std::min(distance, digits - digit_count(upper));
  int exponent = std::min(a.exponent, b.exponent);
  bool sticky = false;
  if (distance > zeros && upper != 0) {
    sticky = drop_digits(lower, distance - zeros);
    exponent += distance - zeros;
  }
  const Word total = append_zeros(upper, zeros) + negate_if(subtract, lower + Word(sticky & subtract));
  if (total == 0) [[unlikely]] {
    return {0, exponent, subtract ? rounding == Rounding::down : a.negative};
  }
  const bool borrowed = top_bit(total);
  return {negate_if(borrowed, total), exponent, a.negative != ((swap & subtract) != borrowed), sticky};
}

template <class Word>
[[gnu::always_inline]] inline Unrounded<Double<Word>> product(const Unrounded<Word>& a, const Unrounded<Word>& b) {
  return {multiply_wide(a.coefficient, b.coefficient), a.exponent + b.exponent, a.negative != b.negative};
}

template <class Word>
[[gnu::always_inline]] inline Unrounded<Word> narrow(const Unrounded<Double<Word>>& x) {
  const int excess = digit_count(x.coefficient) - working_digits<Word>;
  if (excess <= 0) return {low_half(x.coefficient), x.exponent, x.negative, x.sticky};
  const auto [kept, dropped] = divide_double(x.coefficient, powers_of_ten<Word>[excess]);
  return {kept, x.exponent + excess, x.negative, x.sticky || dropped != 0};
}

template <class Word>
inline Unrounded<Word> product_sum(const Unrounded<Word>& a, const Unrounded<Word>& b, const Unrounded<Word>& c,
                                   Rounding rounding) {
  const Unrounded<Double<Word>> addend{c.coefficient, c.exponent, c.negative};
  return narrow<Word>(sum(product(a, b), addend, 2 * operand_digits<Word> + 2, rounding));
}

// `digits` has `zeros` more places than at the preferred exponent; an exact result gives back those that it can.
template <class Word>
[[gnu::always_inline]] inline Unrounded<Word> toward_preferred(Word digits, int preferred, int zeros, bool negative,
                                                               bool sticky) {
  if (!sticky) zeros = digits == 0 ? 0 : zeros - strip_zeros(digits, zeros);
  return {digits, preferred - zeros, negative, sticky};
}

// The divisor is not zero.
template <class Word>
[[gnu::always_inline]] inline Unrounded<Word> quotient(const Unrounded<Word>& a, const Unrounded<Word>& b) {
  const int to_full = operand_digits<Word> - digit_count(a.coefficient);
  const int beyond = digit_count(b.coefficient) + 1;
  const Double<Word> dividend = multiply_wide(append_zeros(a.coefficient, to_full), powers_of_ten<Word>[beyond]);
  const auto [digits, left] = divide_double(dividend, b.coefficient);
  return toward_preferred(digits, a.exponent - b.exponent, to_full + beyond, a.negative != b.negative, left != 0);
}

template <class Word>
inline Unrounded<Word> root(const Unrounded<Word>& a) {
  const int preferred = a.exponent >> 1;
  if (a.coefficient == 0) return {0, preferred, a.negative};
  const int odd = a.exponent & 1;
  const int pairs = operand_digits<Word> + 1 - (digit_count(a.coefficient) + odd + 1) / 2;
  const Double<Word> radicand = append_zeros(Double<Word>{a.coefficient}, 2 * pairs + odd);
  const int shift = leading_zeros(radicand) / 2;
  Word digits = approximate_root(radicand << 2 * shift) >> shift;
  digits -= multiply_wide(digits, digits) > radicand;
  return toward_preferred(digits, preferred, pairs, false, multiply_wide(digits, digits) != radicand);
}

template <Arithmetic Op, class Word>
[[gnu::always_inline]] inline Unrounded<Word> compute_unrounded(const Unrounded<Word>& a, Unrounded<Word> b,
                                                                const Unrounded<Word>& c, Rounding rounding) {
  if constexpr (Op == Arithmetic::multiply) {
    return narrow<Word>(product(a, b));
  } else if constexpr (Op == Arithmetic::divide) {
    return quotient(a, b);
  } else if constexpr (Op == Arithmetic::square_root) {
    return root(a);
  } else if constexpr (Op == Arithmetic::multiply_add) {
    return product_sum(a, b, c, rounding);
  } else {
    b.negative = b.negative != (Op == Arithmetic::subtract);
    return sum(a, b, working_digits<Word>, rounding);
  }
}

}  // namespace fpusim::ieee754::decimal
