// Between encodings and numbers.
//
// A magnitude is the exponent field followed by the fraction, with no sign and no stored leading bit. Magnitudes are
// ordered as the values are, and neighbouring values differ by one.
#pragma once

#include "ieee754/environment.hpp"
#include "ieee754/format.hpp"

namespace fpusim::ieee754::core {

enum class Kind : std::uint8_t {
  finite,  // and not zero
  zero,
  infinite,
  quiet_nan,
  signaling_nan,
  unsupported,  // an x87 unnormal, pseudo-infinity or pseudo-NaN: an invalid operand with no payload
};

// An operand or an unrounded result. If finite, the significand's top bit is set and is worth 2^exponent, and its
// lowest bit may be sticky. If a NaN, the significand is the fraction, quiet bit at the top.
template <class Word>
struct Number {
  Word significand{};
  int exponent = 0;
  bool negative = false;
  Kind kind = Kind::finite;

  constexpr bool is_finite() const { return kind == Kind::finite; }
  constexpr bool is_zero() const { return kind == Kind::zero; }
  constexpr bool is_infinite() const { return kind == Kind::infinite; }
  constexpr bool is_nan() const { return kind >= Kind::quiet_nan; }
  constexpr bool signals() const { return kind >= Kind::signaling_nan; }
};

template <class F>
using NumberOf = Number<WordOf<F>>;
template <class F>
using ResultOf = Result<BitsOf<F>>;

// `exponent` is that of the word's top bit, which need not be set. The significand must not be zero.
template <class Word>
constexpr Number<Word> normalize(bool negative, int exponent, const Word& significand) {
  const int shift = leading_zeros(significand);
  return {significand << shift, exponent - shift, negative};
}

template <class To, class From>
constexpr Number<To> resize(const Number<From>& x) {
  return {resize_sticky<To>(x.significand), x.exponent, x.negative, x.kind};
}

template <class F>
constexpr WordOf<F> power_magnitude(F f, int exponent_field) {
  return WordOf<F>(static_cast<unsigned>(exponent_field)) << f.format.fraction_width();
}

template <class F>
constexpr WordOf<F> largest_magnitude(F f) {
  const int top = f.format.top_exponent_field();
  return f.format.has_infinity() ? power_magnitude(f, top) - 1 : power_magnitude(f, top + 1) - 2;
}

template <class F>
constexpr bool is_nan_magnitude(F f, const WordOf<F>& magnitude) {
  return magnitude > largest_magnitude(f) + (f.format.has_infinity() ? 1 : 0);
}

template <class F>
constexpr bool sign_of(F f, const BitsOf<F>& bits) {
  return is_odd(WordOf<F>(bits) >> (f.format.width() - 1));
}

template <class F>
constexpr int exponent_field(F f, const BitsOf<F>& bits) {
  return static_cast<int>(WordOf<F>(bits) >> f.format.exponent_position()) & f.format.top_exponent_field();
}

template <class F>
constexpr bool stored_leading_bit(F f, const BitsOf<F>& bits) {
  return is_odd(WordOf<F>(bits) >> f.format.fraction_width());
}

template <class F>
constexpr bool is_unsupported(F f, const BitsOf<F>& bits) {
  return f.format.encoding == Encoding::x87 && !stored_leading_bit(f, bits) && exponent_field(f, bits) != 0;
}

template <class F>
constexpr WordOf<F> magnitude_of(F f, const BitsOf<F>& bits) {
  using Word = WordOf<F>;
  if (f.format.encoding != Encoding::x87) return Word(bits) & low_bits<Word>(f.format.width() - 1);
  // A pseudo-denormal, with a zero exponent field and a leading one, is worth the same as with a field of one.
  const int field = std::max<int>(exponent_field(f, bits), stored_leading_bit(f, bits));
  return power_magnitude(f, field) | (Word(bits) & low_bits<Word>(f.format.fraction_width()));
}

// The magnitude as an operation reads it.
template <class F>
constexpr WordOf<F> magnitude_of(F f, const BitsOf<F>& bits, const Environment& env) {
  const WordOf<F> magnitude = magnitude_of(f, bits);
  if (env.denormals_are_zero) [[unlikely]] {
    if (magnitude < power_magnitude(f, 1)) return 0;
  }
  return magnitude;
}

// Of a normal number. The significand has its leading one, or is the power of two that rounding carried into.
template <class F>
constexpr BitsOf<F> encode(F f, bool negative, int exponent, const WordOf<F>& significand) {
  using Word = WordOf<F>;
  // The leading one, and a carry out of it, add to the exponent field.
  const bool stored = f.format.encoding == Encoding::x87;
  const auto field = static_cast<unsigned>(exponent - f.format.min_exponent() + stored);
  const Word head = Word(unsigned{negative} << f.format.exponent_width | field) << f.format.exponent_position();
  return static_cast<BitsOf<F>>((head + significand) | Word(stored) << f.format.fraction_width());
}

template <class F>
constexpr BitsOf<F> encode(F f, bool negative, WordOf<F> magnitude) {
  using Word = WordOf<F>;
  if (f.format.encoding == Encoding::x87) {
    const auto field = static_cast<unsigned>(magnitude >> f.format.fraction_width());
    magnitude = (magnitude & low_bits<Word>(f.format.fraction_width())) | Word(field) << f.format.exponent_position() |
                Word(field != 0) << f.format.fraction_width();
  }
  return static_cast<BitsOf<F>>(Word(negative) << (f.format.width() - 1) | magnitude);
}

// Of a number that is normal in the format and needs no rounding.
template <class F>
[[gnu::always_inline]] constexpr ResultOf<F> encode_exact(F f, const NumberOf<F>& x) {
  return {encode(f, x.negative, x.exponent, x.significand >> (bits_in<WordOf<F>> - f.format.precision))};
}

// The usual operand: one whose exponent field is neither all zeros nor all ones.
template <class F>
constexpr bool is_ordinary(F f, const BitsOf<F>& bits) {
  return static_cast<unsigned>(exponent_field(f, bits) - 1) <
             static_cast<unsigned>(f.format.top_exponent_field() - 1) &&
         (f.format.encoding != Encoding::x87 || stored_leading_bit(f, bits));
}

template <class F>
[[gnu::always_inline]] constexpr NumberOf<F> unpack_normal(F f, const BitsOf<F>& bits) {
  using Word = WordOf<F>;
  return {Word(bits) << (bits_in<Word> - f.format.precision) | bit<Word>(bits_in<Word> - 1),
          exponent_field(f, bits) - f.format.bias(), sign_of(f, bits)};
}

template <class F>
[[gnu::always_inline]] constexpr NumberOf<F> unpack(F f, const BitsOf<F>& bits, const Environment& env) {
  using Word = WordOf<F>;
  if (is_ordinary(f, bits)) [[likely]] {
    return unpack_normal(f, bits);
  }
  const bool negative = sign_of(f, bits);
  const Word aligned = Word(bits) << (bits_in<Word> - f.format.precision);
  if (is_unsupported(f, bits)) return {0, 0, negative, Kind::unsupported};
  if (exponent_field(f, bits) == 0) {
    if (aligned == 0 || (env.denormals_are_zero && !top_bit(aligned))) return {0, 0, negative, Kind::zero};
    return normalize(negative, f.format.min_exponent(), aligned);
  }
  if (!f.format.has_infinity()) {
    if (!is_nan_magnitude(f, magnitude_of(f, bits))) return unpack_normal(f, bits);
    return {bit<Word>(bits_in<Word> - 1), 0, negative, Kind::quiet_nan};
  }
  const Word fraction = aligned << 1;
  const int past_infinite = (fraction != 0) * (top_bit(fraction) ? 1 : 2);
  return {fraction, 0, negative, static_cast<Kind>(static_cast<int>(Kind::infinite) + past_infinite)};
}

}  // namespace fpusim::ieee754::core
