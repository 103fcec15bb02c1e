// Unsigned integers of 8 to 1024 bits behind one set of functions, so that the arithmetic is written once.
#pragma once

#include <array>
#include <bit>

#include "ieee754/wide.hpp"

namespace fpusim::ieee754 {

template <class Word>
using Double = std::conditional_t<std::is_class_v<Word>, Wide<Word>, Unsigned<bits_in<Word> * 2>>;

template <class Word>
constexpr Word bit(int position) {
  return static_cast<Word>(Word(1) << position);
}

template <class Word>
constexpr Word low_bits(int count) {
  return static_cast<Word>(bit<Word>(count) - Word(1));
}

template <class Word>
constexpr auto high_half(const Word& x) {
  if constexpr (std::is_class_v<Word>) {
    return x.high;
  } else {
    return static_cast<Unsigned<bits_in<Word> / 2>>(x >> bits_in<Word> / 2);
  }
}

template <class Word>
constexpr auto low_half(const Word& x) {
  if constexpr (std::is_class_v<Word>) {
    return x.low;
  } else {
    return static_cast<Unsigned<bits_in<Word> / 2>>(x);
  }
}

template <class Word>
using Half = decltype(low_half(Word{}));

template <class Word>
constexpr Double<Word> join(const Word& high, const Word& low) {
  if constexpr (std::is_class_v<Double<Word>>) {
    return {high, low};
  } else {
    return static_cast<Double<Word>>(Double<Word>{high} << bits_in<Word> | low);
  }
}

// x must not be zero.
template <class Word>
constexpr int leading_zeros(const Word& x) {
  if constexpr (bits_in<Word> <= 64) {
    return __builtin_clzll(x) - (64 - bits_in<Word>);
  } else {
    return high_half(x) != 0 ? leading_zeros(high_half(x)) : bits_in<Word> / 2 + leading_zeros(low_half(x));
  }
}

template <class Word>
constexpr bool top_bit(const Word& x) {
  if constexpr (bits_in<Word> <= 64) {
    return (x >> (bits_in<Word> - 1)) != 0;
  } else {
    return top_bit(high_half(x));
  }
}

template <class Word>
constexpr bool is_odd(const Word& x) {
  return (static_cast<unsigned>(x) & 1) != 0;
}

// All ones or all zeros: a choice made with a mask costs no mispredicted branch.
template <class Word>
constexpr Word mask_if(bool condition) {
  if constexpr (std::is_class_v<Word>) {
    return {mask_if<Half<Word>>(condition), mask_if<Half<Word>>(condition)};
  } else {
    return static_cast<Word>(-static_cast<std::int64_t>(condition));
  }
}

template <class Word>
constexpr Word choose(bool condition, const Word& if_true, const Word& if_false) {
  return if_false ^ ((if_true ^ if_false) & mask_if<Word>(condition));
}

template <class Word>
constexpr Word negate_if(bool condition, const Word& x) {
  return (x ^ mask_if<Word>(condition)) - mask_if<Word>(condition);
}

// Shifts by any count from zero up, and sets the lowest bit if a one is lost.
template <class Word>
constexpr Word shift_right_sticky(const Word& x, int count) {
  if constexpr (std::is_class_v<Word>) {
    constexpr int half = Word::half_width;
    if (count >= half) return Word(shift_right_sticky(x.high, count - half) | Half<Word>(x.low != 0));
    return x >> count | Word((x.low << 1 << (half - 1 - count)) != 0);
  } else {
    // At the greatest count, the top bit and the sticky bit together tell whether x is zero.
    count = std::min(count, bits_in<Word> - 1);
    return x >> count | Word(Word(x << 1 << (bits_in<Word> - 1 - count)) != 0);
  }
}

// The same leading bits in another width; the lowest is set if a one is lost.
template <class To, class From>
constexpr To resize_sticky(const From& x) {
  if constexpr (bits_in<To> >= bits_in<From>) {
    return To(x) << (bits_in<To> - bits_in<From>);
  } else {
    return resize_sticky<To>(high_half(x)) | To(low_half(x) != 0);
  }
}

template <class Word>
constexpr Double<Word> multiply_wide(const Word& a, const Word& b) {
  if constexpr (bits_in<Word> <= 64) {
    return Double<Word>{a} * b;
  } else {
    // A product of halves has room for two more halves, so none of these sums carries.
    const Word low = multiply_wide(low_half(a), low_half(b));
    const Word left = multiply_wide(high_half(a), low_half(b)) + Word(high_half(low));
    const Word right = multiply_wide(low_half(a), high_half(b)) + Word(low_half(left));
    const Word high = multiply_wide(high_half(a), high_half(b)) + Word(high_half(left)) + Word(high_half(right));
    return join<Word>(high, join(low_half(right), low_half(low)));
  }
}

template <class Quotient, class Word = Quotient>
struct Division {
  Quotient quotient;
  Word remainder;
};

// In both divisions the divisor's top bit must be set, and the quotient must fit.
template <class Word>
Division<Word> divide_wide(const Double<Word>& dividend, const Word& divisor);

// One step of long division, with half-words for digits.
template <class Word>
[[gnu::always_inline]] inline Division<Half<Word>, Word> divide_step(const Word& remainder,
                                                                     const Half<Word>& brought_down,
                                                                     const Word& divisor) {
  using Digit = Half<Word>;
  // A digit guessed from the leading halves is at most two too large.
  Digit digit = ~Digit{};
  Word partial = Word(low_half(remainder)) + Word(high_half(divisor));
  if (high_half(remainder) < high_half(divisor)) [[likely]] {
    const Division<Digit> guess = divide_wide<Digit>(Double<Digit>(remainder), high_half(divisor));
    digit = guess.quotient;
    partial = Word(guess.remainder);
  }
  const Word have = join(low_half(partial), brought_down);
  const Word owed = multiply_wide(digit, low_half(divisor));
  const bool no_carry = high_half(partial) == 0;
  const bool over = no_carry & (have < owed);
  const Word left = have - owed + (divisor & mask_if<Word>(over));
  if (over & (owed - have > divisor)) [[unlikely]] {
    return {digit - Digit(2), left + divisor};
  }
  return {digit - Digit(over), left};
}

template <class Word>
[[gnu::always_inline]] inline Division<Word> divide_wide(const Double<Word>& dividend, const Word& divisor) {
  if constexpr (64 < bits_in<Word>) {
    const auto first = divide_step(dividend.high, high_half(dividend.low), divisor);
    const auto second = divide_step(first.remainder, low_half(dividend.low), divisor);
    return {join(first.quotient, second.quotient), second.remainder};
  } else {
#ifdef __x86_64__
    if constexpr (bits_in<Word> >= 32) {  // the compiler cannot know that the quotient fits
      Word quotient = low_half(dividend);
      Word remainder = high_half(dividend);
      asm volatile("div %2" : "+a"(quotient), "+d"(remainder) : "r"(divisor) : "cc");
      return {quotient, remainder};
    }
#endif
    return {static_cast<Word>(dividend / divisor), static_cast<Word>(dividend % divisor)};
  }
}

namespace core {

// The square roots of 0 to 256, times 2^20, rounded down.
inline constexpr auto root_seeds = [] {
  std::array<std::uint32_t, 257> seeds{};
  for (std::uint64_t square = 0; square < seeds.size(); ++square) {
    for (int place = 24; place >= 0; --place) {
      const std::uint64_t trial = seeds[square] | 1U << place;
      if (trial * trial <= square << 40) seeds[square] |= 1U << place;
    }
  }
  return seeds;
}();

}  // namespace core

template <class Word>
Half<Word> approximate_root(const Word& x);

// The square root, rounded down, of a number with a one in its top two bits, and what is left.
template <class Word>
[[gnu::always_inline]] inline Division<Half<Word>, Word> root_and_remainder(const Word& x) {
  using Root = Half<Word>;
  const Root estimate = approximate_root(x);
  const Word excess = x - Word(multiply_wide(estimate, estimate));
  const bool over = top_bit(excess);
  return {estimate - Root(over), excess + (((Word(estimate) << 1) - Word(1)) & mask_if<Word>(over))};
}

// The same root, rounded down or up. Each step doubles the bits.
template <class Word>
[[gnu::always_inline]] inline Half<Word> approximate_root(const Word& x) {
  using Root = Half<Word>;
  Root root{};
  if constexpr (bits_in<Word> == 32) {
    // The chord between two seeds is at most a quarter below the curve.
    const std::uint32_t below = core::root_seeds[x >> 24];
    const std::uint32_t rise = core::root_seeds[(x >> 24) + 1] - below;
    root = static_cast<Root>((below + (rise * (x >> 12 & 0xfff) >> 12) + 0x80) >> 8);
  } else if constexpr (bits_in<Word> <= 128) {
    // Newton's step is one division by the machine.
    const Root guess = join(approximate_root(high_half(x)), Half<Root>{});
    root = (guess >> 1) + divide_wide<Root>(Double<Root>(x >> 1), guess).quotient;
  } else {
    // Zimmermann's divides only the remainder, by half as many bits. The greatest remainder would give a carry.
    using Digit = Half<Root>;
    const auto [upper, left] = root_and_remainder(high_half(x));
    const Root dividend = left << (bits_in<Digit> - 1) | Root(high_half(low_half(x)) >> 1);
    if (left == Root(upper) << 1) return join(upper, ~Digit{});
    return join(upper, divide_wide<Digit>(Double<Digit>(dividend), upper).quotient);
  }
  return static_cast<Root>(root - Root(root == 0));  // rounding up may just overflow
}

}  // namespace fpusim::ieee754
