// Conversions to and from other formats and text, and from integers.
#include "ieee754/decimal/decimal.hpp"
#include "ieee754/decimal/estimate.hpp"
#include "ieee754/text/digits.hpp"
#include "ieee754/text/numeral.hpp"

namespace fpusim::ieee754::decimal {
namespace {

// One more than any format keeps.
constexpr int guarded_digits = decimal128.precision() + 1;

// Beyond this exponent, up or down, all numbers round alike.
constexpr int reach = 2 * decimal128.max_exponent();

Uint128 to_coefficient(std::string_view digits) {
  Uint128 coefficient = 0;
  for (const char digit : digits) coefficient = coefficient * 10 + (digit - '0');
  return coefficient;
}

std::string to_digits(Uint128 coefficient) {
  std::string digits(std::max(digit_count(coefficient), 1), '0');
  for (auto digit = digits.rbegin(); coefficient != 0; ++digit, coefficient /= 10) {
    *digit = static_cast<char>('0' + coefficient % 10);
  }
  return digits;
}

// The first digit is worth 10^leading_exponent.
Unrounded<Uint128> from_digits(bool negative, std::string_view digits, std::int64_t leading_exponent) {
  const std::string_view kept = digits.substr(0, guarded_digits);
  const auto exponent = std::clamp<std::int64_t>(leading_exponent + 1 - std::ssize(kept), -reach, reach);
  return {to_coefficient(kept), static_cast<int>(exponent), negative,
          digits.find_first_not_of('0', kept.size()) != std::string_view::npos};
}

// What follows "nan" or "snan".
std::optional<Result<Uint128>> read_nan(const Format& format, bool negative, Kind kind, std::string_view rest) {
  std::string_view payload;
  if (text::take(rest, "(")) {
    payload = text::take_digits(rest, 10);
    if (payload.empty() || !text::take(rest, ")")) return std::nullopt;
    payload.remove_prefix(std::min(payload.find_first_not_of('0'), payload.size()));
  }
  if (!rest.empty() || std::ssize(payload) >= format.precision()) return std::nullopt;
  return Result<Uint128>{encode(format, {to_coefficient(payload), 0, negative, kind})};
}

// Without an exponent if the last digit is a unit or less and few zeros follow the point.
std::string magnitude_text(const Number& x) {
  if (x.is_infinite()) return "inf";
  std::string digits = to_digits(x.coefficient);
  if (x.is_nan()) return (x.signals() ? "snan" : "nan") + (x.coefficient == 0 ? "" : '(' + digits + ')');
  const int whole = static_cast<int>(digits.size()) + x.exponent;
  if (x.exponent > 0 || whole < -5) return text::scientific(digits, 'e', whole - 1, 1);
  if (whole <= 0) return std::string("0.").append(-whole, '0') + digits;
  return x.exponent == 0 ? digits : digits.insert(whole, 1, '.');
}

// How far a binary NaN's payload lies above the lowest bit of its Number's significand.
int payload_position(const ieee754::Format& format) {
  return bits_in<AnyBits> - format.fraction_width();
}

core::Number<AnyBits> to_binary(const ieee754::Format& format, const Number& x, Paths paths) {
  core::Number<AnyBits> result{0, 0, false, x.is_zero() ? core::Kind::zero : core::Kind::infinite};
  if (x.is_nan()) {
    result.significand = AnyBits(x.coefficient) << payload_position(format);
    result.kind = x.signals() ? core::Kind::signaling_nan : core::Kind::quiet_nan;
  } else if (x.coefficient != 0) {
    // A decimal place is more than three binary ones, so beyond this all numbers round alike.
    const int limit = (format.bias() + format.precision) / 3 + 3;
    const bool may_estimate = paths != Paths::integer && format.precision <= max_estimated_precision;
    const auto estimate = may_estimate ? estimate_binary(x) : std::nullopt;
    result = estimate ? *estimate
                      : text::to_binary({to_digits(x.coefficient), std::clamp(x.leading_exponent(), -limit, limit)});
  }
  result.negative = x.negative;
  return result;
}

}  // namespace

Uint128 reencode(const Format& from, Uint128 a) {
  return encode(in_other_encoding(from), unpack(from, a));
}

Result<Uint128> convert(const Format& to, const Format& from, Uint128 a, const Environment& env) {
  return pack(to, unpack(from, a), env);
}

Result<Uint128> convert(const Format& to, const ieee754::Format& from, const AnyBits& a, const Environment& env) {
  const core::Number<AnyBits> x = core::unpack(Dynamic<AnyBits>{from}, a, env);
  if (x.is_nan()) {
    const auto payload = static_cast<Uint128>(x.significand << 1 >> 1 >> payload_position(from));
    return pack(to, {payload, 0, x.negative, x.signals() ? Kind::signaling_nan : Kind::quiet_nan}, env);
  }
  if (!x.is_finite()) return {encode(to, {0, 0, x.negative, x.is_zero() ? Kind::finite : Kind::infinite})};
  core::Number<AnyBits> near = x;
  near.exponent = std::clamp(x.exponent, -4 * (to.max_exponent() + to.precision()), 4 * to.max_exponent());
  if (env.paths != Paths::integer) {
    if (const auto estimate = estimate_decimal(near, to.precision())) return round(to, *estimate, env.rounding);
  }
  const auto [truncated, inexact] = text::rounded_digits(near, to.precision() + 1, Rounding::toward_zero);
  Unrounded<Uint128> result = from_digits(x.negative, truncated.digits, truncated.exponent);
  result.sticky = inexact != flag::none;
  // The preferred exponent is zero.
  if (!result.sticky) result.exponent += strip_zeros(result.coefficient, -result.exponent);
  return round(to, result, env.rounding);
}

Result<AnyBits> convert(const ieee754::Format& to, const Format& from, Uint128 a, const Environment& env) {
  return core::pack(Dynamic<AnyBits>{to}, to_binary(to, unpack(from, a), env.paths), env);
}

template <class Integer>
Result<Uint128> from_integer(const Format& format, Integer a, const Environment& env) {
  const bool negative = top_bit(static_cast<Uint128>(a));
  return round(format, {negate_if(negative, static_cast<Uint128>(a)), 0, negative}, env.rounding);
}

template Result<Uint128> from_integer(const Format&, std::int32_t, const Environment&);
template Result<Uint128> from_integer(const Format&, std::uint32_t, const Environment&);
template Result<Uint128> from_integer(const Format&, std::int64_t, const Environment&);
template Result<Uint128> from_integer(const Format&, std::uint64_t, const Environment&);

std::optional<Result<Uint128>> from_text(const Format& format, std::string_view text, const Environment& env) {
  const bool negative = text::take_sign(text);
  if (text::take(text, "infinity") || text::take(text, "inf")) {
    return text.empty() ? std::optional(pack(format, infinity<Uint128>(negative), env)) : std::nullopt;
  }
  if (text::take(text, "nan")) return read_nan(format, negative, Kind::quiet_nan, text);
  if (text::take(text, "snan")) return read_nan(format, negative, Kind::signaling_nan, text);
  const std::optional<text::Numeral> numeral = text::read_numeral(text, 10, "e");
  if (!numeral) return std::nullopt;
  return round(format, from_digits(negative, numeral->digits, numeral->position + numeral->exponent), env.rounding);
}

std::string to_text(const Format& format, Uint128 a) {
  const Number x = unpack(format, a);
  return (x.negative ? "-" : "") + magnitude_text(x);
}

Result<std::string> to_decimal(const Format& format, Uint128 a, int digits, Rounding rounding) {
  Number x = unpack(format, a);
  if (!x.is_finite()) return {to_text(format, a)};
  digits = std::max(digits, 1);
  Flags flags = flag::none;
  if (const int excess = digit_count(x.coefficient) - digits; excess > 0) {
    const Result<Uint128> rounded = round_off(exactly(x), excess, rounding);
    x = {rounded.value, x.exponent + excess, x.negative};
    flags = rounded.flags;
  }
  std::string all = to_digits(x.coefficient);
  all.resize(digits, '0');
  return {(x.negative ? "-" : "") + text::scientific(all, 'e', x.is_zero() ? 0 : x.leading_exponent(), 2), flags};
}

}  // namespace fpusim::ieee754::decimal
