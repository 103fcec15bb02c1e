// Arithmetic on finite, nonzero numbers, whose significands end in at least four zeros.
// A result is exact but for its sticky bit, which lies among the lowest three.
#pragma once

#include "ieee754/core/number.hpp"

namespace fpusim::ieee754::core {

// May be zero, of either sign.
template <class Word>
[[gnu::always_inline]] constexpr Number<Word> sum(const Number<Word>& a, const Number<Word>& b) {
  // Which operand is larger, and whether the signs agree, are coin tosses: masks stand in for branches.
  const int distance = a.exponent - b.exponent;
  const bool swap = distance < 0;
  const bool subtract = a.negative != b.negative;
  const Word exchange = (a.significand ^ b.significand) & mask_if<Word>(swap);
  const Word upper = (a.significand ^ exchange) >> 1;  // the top bit is left for a carry or a sign
  const Word lower = shift_right_sticky(b.significand ^ exchange, negate_if(swap, distance) + 1);
  Word total = upper + negate_if(subtract, lower);
  bool negative = a.negative != (swap & subtract);
  if (distance == 0) [[unlikely]] {
    if (total == 0) return {0, 0, false, Kind::zero};
    const bool borrowed = subtract & top_bit(total);
    total = negate_if(borrowed, total);
    negative = negative != borrowed;
  }
  return normalize(negative, std::max(a.exponent, b.exponent) + 1, total);
}

// For a significand with a one in its top two bits.
template <class Word>
constexpr Number<Word> normalize_by_one(bool negative, int exponent, const Word& significand) {
  const bool low = !top_bit(significand);
  return {significand + (significand & mask_if<Word>(low)), exponent - low, negative};
}

// Twice the operands' width keeps the product exact.
template <class To, class Word>
[[gnu::always_inline]] constexpr Number<To> product(const Number<Word>& a, const Number<Word>& b) {
  return normalize_by_one(a.negative != b.negative, a.exponent + b.exponent + 1,
                          resize_sticky<To>(multiply_wide(a.significand, b.significand)));
}

// Half a word of digits, followed by a round bit and a sticky bit.
template <class Word>
constexpr Word with_rest(const Half<Word>& digits, bool round, bool sticky) {
  return {digits, Half<Word>(round) << (bits_in<Half<Word>> - 1) | Half<Word>(sticky)};
}

template <class Word>
[[gnu::always_inline]] inline Number<Word> quotient(const Number<Word>& a, const Number<Word>& b, int precision) {
  if constexpr (std::is_class_v<Word>) {
    // Half a word of quotient will do. Like a root, it is never a tie.
    if (precision <= bits_in<Half<Word>> && (low_half(a.significand) | low_half(b.significand)) == 0) {
      const Half<Word> divisor = high_half(b.significand);
      const bool smaller = high_half(a.significand) < divisor;
      const Word half = a.significand >> 1;
      const auto [digits, left] = divide_wide(Double<Half<Word>>(half + (half & mask_if<Word>(smaller))), divisor);
      return {with_rest<Word>(digits, left > divisor - left, left != 0), a.exponent - b.exponent - smaller,
              a.negative != b.negative};
    }
  }
  const auto [digits, left] = divide_wide(join<Word>(a.significand >> 1, 0), b.significand);
  return normalize_by_one(a.negative != b.negative, a.exponent - b.exponent, digits | Word(left != 0));
}

// The sticky bit lies anywhere below `precision` bits and a round bit.
template <class Word>
[[gnu::always_inline]] inline Number<Word> root(const Number<Word>& a, int precision) {
  const Word half = a.significand >> 1;
  const Word scaled = half + (half & mask_if<Word>(is_odd(a.exponent)));
  const int exponent = a.exponent >> 1;
  if constexpr (std::is_class_v<Word>) {
    // Half a word of root will do. It is never a tie, and is past one if the remainder exceeds it.
    if (precision <= bits_in<Half<Word>> && low_half(a.significand) == 0) {
      const auto [digits, left] = root_and_remainder(scaled);
      return {with_rest<Word>(digits, left > Word(digits), left != 0), exponent};
    }
  }
  const Double<Word> radicand = join<Word>(scaled, 0);
  const Word estimate = approximate_root(radicand);
  // It is less than one away, so a one among its spare bits is as good as a sticky bit.
  if (estimate << (precision + 1) != 0) [[likely]] {
    return {estimate, exponent};
  }
  const Double<Word> excess = radicand - multiply_wide(estimate, estimate);
  return {(estimate - Word(top_bit(excess))) | Word(excess != 0), exponent};
}

// a - b * n for the integer n nearest a / b. It is exact, and a zero has the sign of a.
template <class Word>
[[gnu::always_inline]] inline Number<Word> residue(const Number<Word>& a, const Number<Word>& b) {
  if (a.exponent < b.exponent - 1) return a;
  using Digit = std::conditional_t<std::is_class_v<Word>, Half<Word>, Word>;
  Division<Digit, Word> step{0, a.significand >> 1};
  for (int places = a.exponent - b.exponent + 1; places > 0; places -= bits_in<Digit>) {
    const int shift = std::min(places, bits_in<Digit>);
    const Word upper = step.remainder >> (bits_in<Digit> - shift);
    const Digit lower = static_cast<Digit>(step.remainder) << 1 << (shift - 1);
    if constexpr (std::is_class_v<Word>) {
      step = divide_step(upper, lower, b.significand);
    } else {
      step = divide_wide(join(upper, lower), b.significand);
    }
  }
  if (step.remainder == 0) return {0, 0, a.negative, Kind::zero};
  const bool beyond = step.remainder + Word(is_odd(step.quotient)) > b.significand >> 1;
  return normalize(a.negative != beyond, b.exponent,
                   negate_if(beyond, step.remainder - (b.significand & mask_if<Word>(beyond))));
}

}  // namespace fpusim::ieee754::core
