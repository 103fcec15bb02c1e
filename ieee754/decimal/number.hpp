// Between decimal encodings and numbers. What is read may be non-canonical; what is written never is.
#pragma once

#include "ieee754/core/profile.hpp"
#include "ieee754/decimal/digits.hpp"
#include "ieee754/decimal/format.hpp"

namespace fpusim::ieee754::decimal {

enum class Kind : std::uint8_t { finite, infinite, signaling_nan, quiet_nan };  // in the order of totalOrder

// If finite, coefficient * 10^exponent, which may be zero. If a NaN, the coefficient is the payload.
template <class Word>
struct BasicNumber {
  Word coefficient{};
  int exponent = 0;
  bool negative = false;
  Kind kind = Kind::finite;

  constexpr bool is_finite() const { return kind == Kind::finite; }
  constexpr bool is_zero() const { return is_finite() && coefficient == 0; }
  constexpr bool is_infinite() const { return kind == Kind::infinite; }
  constexpr bool is_nan() const { return kind >= Kind::signaling_nan; }
  constexpr bool signals() const { return kind == Kind::signaling_nan; }
  constexpr int leading_exponent() const { return exponent + digit_count(coefficient) - 1; }
};

// Holds a value of any of the formats.
using Number = BasicNumber<Uint128>;

// The six bits after the sign, which mean the same in both encodings.
namespace mark {
inline constexpr unsigned large = 0b110000;  // the coefficient begins with binary 100, or with an 8 or a 9
inline constexpr unsigned infinity = 0b111100;
inline constexpr unsigned quiet_nan = 0b111110;
inline constexpr unsigned signaling_nan = 0b111111;

constexpr int position(const Format& format) {
  return format.width - 7;
}
}  // namespace mark

// Three digits and their ten bits. 24 of the 1,024 declets are non-canonical spellings of 888 to 999.
unsigned decode_declet(unsigned declet);
unsigned encode_declet(unsigned digits);

template <class Word>
constexpr bool has_mark(const Format& format, const Word& bits, unsigned mark_bits) {
  return (static_cast<unsigned>(bits >> mark::position(format)) & mark_bits) == mark_bits;
}

// Bits above the format's width are ignored.
template <class Word>
[[gnu::always_inline]] inline BasicNumber<Word> unpack_bid(const Format& format, const Word& bits) {
  const bool negative = is_odd(bits >> (format.width - 1));
  const auto canonical = [](const Word& x, int digits) { return x < powers_of_ten<Word>[digits] ? x : 0; };
  if (has_mark(format, bits, mark::infinity)) [[unlikely]] {
    if (!has_mark(format, bits, mark::quiet_nan)) return {0, 0, negative, Kind::infinite};
    return {canonical(bits & low_bits<Word>(format.trailing_width()), format.precision() - 1), 0, negative,
            has_mark(format, bits, mark::signaling_nan) ? Kind::signaling_nan : Kind::quiet_nan};
  }
  const bool large = has_mark(format, bits, mark::large);
  const int small_width = format.trailing_width() + 3;
  const int stored_width = small_width - 2 * large;
  const Word coefficient = (bits & low_bits<Word>(stored_width)) | Word(large) << small_width;
  const int field = static_cast<int>(bits >> stored_width) & low_bits<int>(format.exponent_width());
  return {canonical(coefficient, format.precision()), field + format.min_quantum(), negative};
}

// The coefficient and the exponent, or the payload, must be in the format's range.
template <class Word>
[[gnu::always_inline]] inline Word encode_bid(const Format& format, const BasicNumber<Word>& x) {
  const Word sign = Word(x.negative) << (format.width - 1);
  if (!x.is_finite()) [[unlikely]] {
    const unsigned nan = x.signals() ? mark::signaling_nan : mark::quiet_nan;
    return sign | Word(x.is_nan() ? nan : mark::infinity) << mark::position(format) | x.coefficient;
  }
  const int small_width = format.trailing_width() + 3;
  const bool large = (x.coefficient >> small_width) != 0;
  const Word field = Word(x.exponent - format.min_quantum()) << (small_width - 2 * large);
  return sign | Word(mark::large * large) << mark::position(format) | field |
         (x.coefficient & low_bits<Word>(small_width));
}

Number unpack(const Format& format, Uint128 bits);
Uint128 encode(const Format& format, const Number& x);

}  // namespace fpusim::ieee754::decimal
