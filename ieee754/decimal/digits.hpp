// Binary integers of 64, 128 and 256 bits, seen as strings of decimal digits.
#pragma once

#include "ieee754/integers.hpp"

namespace fpusim::ieee754::decimal {

// The greatest n with 10^n <= 2^bits. 1233 / 4096 is near enough to log10(2) for up to 256 bits.
constexpr int digits_in_bits(int bits) {
  return bits * 1233 >> 12;
}

template <class Word>
inline constexpr int digits_in = digits_in_bits(bits_in<Word>);

template <class Word>
inline constexpr auto powers_of_ten = [] {
  std::array<Word, digits_in<Word> + 1> powers{};
  Word power = 1;
  for (Word& entry : powers) {
    entry = power;
    power = (power << 3) + (power << 1);
  }
  return powers;
}();

// Zero has no digits.
template <class Word>
constexpr int digit_count(const Word& x) {
  const int at_least = digits_in_bits(bits_in<Word> - leading_zeros(x | Word(1)));
  return at_least + (x >= powers_of_ten<Word>[at_least]);
}

// x * 10^count, which must fit.
template <class Word>
constexpr Word append_zeros(Word x, int count) {
  if constexpr (std::is_class_v<Word>) {
    for (; count > 0; count -= digits_in<Uint128>) {
      const Uint128 power = powers_of_ten<Uint128>[std::min(count, digits_in<Uint128>)];
      x = multiply_wide(x.low, power) + Word(x.high * power, 0);
    }
    return x;
  } else {
    return x * powers_of_ten<Word>[count];
  }
}

// divide_wide for any divisor. The quotient must fit.
template <class Word>
inline Division<Word> divide_double(const Double<Word>& dividend, const Word& divisor) {
  const int shift = leading_zeros(divisor);
  const Division<Word> scaled = divide_wide<Word>(dividend << shift, divisor << shift);
  return {scaled.quotient, scaled.remainder >> shift};
}

// Rounded up to 64 significant bits, a reciprocal gives the exact quotient of any dividend below 2^63.
struct Reciprocal {
  std::uint64_t multiplier;
  int shift;
};

inline constexpr auto reciprocals_of_ten = [] {
  std::array<Reciprocal, digits_in<std::uint64_t> + 1> reciprocals{};
  for (int count = 1; count <= digits_in<std::uint64_t>; ++count) {
    const std::uint64_t power = powers_of_ten<std::uint64_t>[count];
    const int shift = 63 - leading_zeros(power);
    reciprocals[count] = {static_cast<std::uint64_t>(bit<Uint128>(64 + shift) / power + 1), shift};
  }
  return reciprocals;
}();

// Parts x before its last `count` digits, from 1 to digits_in<Word>. A 64-bit x must be below 2^63.
template <class Word>
constexpr Division<Word> split_digits(const Word& x, int count) {
  const Word power = powers_of_ten<Word>[count];
  Word quotient;
  if constexpr (bits_in<Word> == 64) {
    quotient = high_half(multiply_wide(x, reciprocals_of_ten[count].multiplier)) >> reciprocals_of_ten[count].shift;
  } else {
    quotient = x / power;
  }
  return {quotient, x - quotient * power};
}

// Drops any count of digits from one up, and says whether one of them was not zero.
template <class Word>
inline bool drop_digits(Word& x, int count) {
  count = std::min(count, digits_in<Word>);
  bool lost = false;
  if constexpr (std::is_class_v<Word>) {
    for (; count > 0; count -= digits_in<Uint128>) {
      const int step = std::min(count, digits_in<Uint128>);
      const Division<Uint128> high = split_digits(x.high, step);
      const Division<Uint128> low = divide_double(Word(high.remainder, x.low), powers_of_ten<Uint128>[step]);
      x = Word(high.quotient, low.quotient);
      lost |= low.remainder != 0;
    }
  } else {
    const Division<Word> parts = split_digits(x, count);
    x = parts.quotient;
    lost = parts.remainder != 0;
  }
  return lost;
}

// Removes trailing zeros, `limit` at most, from an x that is not zero, and says how many.
template <class Word>
constexpr int strip_zeros(Word& x, int limit) {
  int stripped = 0;
  for (int step = bits_in<Word> / 4; step > 0; step /= 2) {
    if (stripped + step > limit) continue;
    const Division<Word> parts = split_digits(x, step);
    if (parts.remainder != 0) continue;
    x = parts.quotient;
    stripped += step;
  }
  return stripped;
}

}  // namespace fpusim::ieee754::decimal
