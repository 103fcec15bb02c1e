// Operations on decimal encodings. As with the binary ones, each is pure, and the format comes first:
//
//   const auto [bits, flags] = add(decimal::decimal64, a, b, Environment{.rounding = Rounding::nearest_away});
//
// An encoding lies in the low bits of a Uint128. Of the environment, they heed the rounding and default_nan, and the
// profile where the result is an integer or a binary number.
#pragma once

#include "ieee754/compare.hpp"
#include "ieee754/decimal/number.hpp"

namespace fpusim::ieee754::decimal {

// Rounds once, to `format`; the operands may come from any formats. Those that the operation lacks are ignored.
Result<Uint128> compute(Arithmetic operation, const Format& format, const std::array<Number, 3>& operands,
                        const Environment& env);

// The same results for decimal64 in BID, sooner.
template <Arithmetic Op>
Result<std::uint64_t> compute_bid64(std::uint64_t a, std::uint64_t b, std::uint64_t c, const Environment& env);

template <Arithmetic Op>
[[gnu::always_inline]] inline Result<Uint128> compute(const Format& format, Uint128 a, Uint128 b, Uint128 c,
                                                      const Environment& env) {
  if (format == decimal64) {
    const auto [bits, flags] = compute_bid64<Op>(low_half(a), low_half(b), low_half(c), env);
    return {bits, flags};
  }
  const auto operand = [&](int index, Uint128 x) { return index < operand_count(Op) ? unpack(format, x) : Number{}; };
  return compute(Op, format, {operand(0, a), operand(1, b), operand(2, c)}, env);
}

inline Result<Uint128> add(const Format& format, Uint128 a, Uint128 b, const Environment& env) {
  return compute<Arithmetic::add>(format, a, b, 0, env);
}

inline Result<Uint128> subtract(const Format& format, Uint128 a, Uint128 b, const Environment& env) {
  return compute<Arithmetic::subtract>(format, a, b, 0, env);
}

inline Result<Uint128> multiply(const Format& format, Uint128 a, Uint128 b, const Environment& env) {
  return compute<Arithmetic::multiply>(format, a, b, 0, env);
}

inline Result<Uint128> divide(const Format& format, Uint128 a, Uint128 b, const Environment& env) {
  return compute<Arithmetic::divide>(format, a, b, 0, env);
}

inline Result<Uint128> square_root(const Format& format, Uint128 a, const Environment& env) {
  return compute<Arithmetic::square_root>(format, a, 0, 0, env);
}

inline Result<Uint128> multiply_add(const Format& format, Uint128 a, Uint128 b, Uint128 c, const Environment& env) {
  return compute<Arithmetic::multiply_add>(format, a, b, c, env);
}

Result<Uint128> remainder(const Format& format, Uint128 a, Uint128 b, const Environment& env);

// a, rounded to the exponent of b. It is invalid if that takes more digits than the precision.
Result<Uint128> quantize(const Format& format, Uint128 a, Uint128 b, const Environment& env);
// One unit of a's last digit.
Result<Uint128> quantum(const Format& format, Uint128 a, const Environment& env);
bool same_quantum(const Format& format, Uint128 a, Uint128 b);

// Only with `exact` is inexact raised.
Result<Uint128> round_to_integral(const Format& format, Uint128 a, bool exact, const Environment& env);
// a * 10^power
Result<Uint128> scale_b(const Format& format, Uint128 a, std::int32_t power, const Environment& env);
// The exponent of a's first digit. A zero is invalid and gives the least integer; an infinity or a NaN, the greatest.
Result<std::int32_t> log_b(const Format& format, Uint128 a, const Environment& env);
// nextUp, or nextDown.
Result<Uint128> next(const Format& format, Uint128 a, bool down, const Environment& env);

// The sign operations change one bit, even of a NaN or a non-canonical encoding, and raise nothing.
constexpr Uint128 negate(const Format& format, Uint128 a) {
  return a ^ bit<Uint128>(format.width - 1);
}

constexpr Uint128 abs(const Format& format, Uint128 a) {
  return a & low_bits<Uint128>(format.width - 1);
}

constexpr Uint128 copy_sign(const Format& format, Uint128 a, Uint128 sign) {
  return abs(format, a) | (sign & negate(format, 0));
}

Class classify(const Format& format, Uint128 a);
bool is_canonical(const Format& format, Uint128 a);
Result<bool> compare(const Number& a, const Number& b, Predicate predicate);
Result<bool> compare(const Format& format, Uint128 a, Uint128 b, Predicate predicate, const Environment& env);
// Of equal values, a minimum is the first in the total order and a maximum the last.
Result<Uint128> select(const Format& format, Uint128 a, Uint128 b, Selection selection, const Environment& env);
// Whether a is at or before b. For totalOrderMag, pass absolute values.
bool total_order(const Format& format, Uint128 a, Uint128 b);

// The payload as an integer, or -1 if a is not a NaN.
Uint128 get_payload(const Format& format, Uint128 a);
// The NaN with this payload, or +0 if there is none.
Uint128 set_payload(const Format& format, Uint128 payload, bool signaling);

// The same datum in the other encoding. Unlike a conversion, it lets a signalling NaN through.
Uint128 reencode(const Format& from, Uint128 a);

Result<Uint128> convert(const Format& to, const Format& from, Uint128 a, const Environment& env);
Result<Uint128> convert(const Format& to, const ieee754::Format& from, const AnyBits& a, const Environment& env);
Result<AnyBits> convert(const ieee754::Format& to, const Format& from, Uint128 a, const Environment& env);

// Integer is signed or unsigned, of 32 or 64 bits.
template <class Integer>
Result<Uint128> from_integer(const Format& format, Integer a, const Environment& env);
template <class Integer>
Result<Integer> to_integer(const Format& format, Uint128 a, bool exact, const Environment& env);

// Reads 1.20, -12e-1, inf, infinity, nan, snan or nan(42), in either case and at any length, and keeps the quantum if
// it can. Gives nothing unless the whole text is one of these, and any NaN that it names exists in the format.
std::optional<Result<Uint128>> from_text(const Format& format, std::string_view text, const Environment& env);
// Exact, and reads back with the same quantum: 1.20, 0.00, 1.2e+3, -snan(42).
std::string to_text(const Format& format, Uint128 a);
// `digits` significant digits, at least one, as with printf's %e: 1.250e-01.
Result<std::string> to_decimal(const Format& format, Uint128 a, int digits, Rounding rounding);

}  // namespace fpusim::ieee754::decimal
