// The operations that read or set an exponent, or a payload.
#include "ieee754/decimal/decimal.hpp"
#include "ieee754/decimal/round.hpp"

namespace fpusim::ieee754::decimal {
namespace {

// A finite number at another exponent, if it has at most `max_digits` digits there.
std::optional<Result<Number>> at_exponent(const Number& x, int exponent, int max_digits, Rounding rounding) {
  Result<Uint128> digits;
  if (x.exponent < exponent) {
    digits = round_off(exactly(x), exponent - x.exponent, rounding);
  } else if (x.coefficient != 0) {
    if (x.leading_exponent() - exponent >= max_digits) return std::nullopt;
    digits.value = append_zeros(x.coefficient, x.exponent - exponent);
  }
  if (digit_count(digits.value) > max_digits) return std::nullopt;
  return Result<Number>{{digits.value, exponent, x.negative}, digits.flags};
}

}  // namespace

Result<Uint128> quantize(const Format& format, Uint128 a, Uint128 b, const Environment& env) {
  const Number x = unpack(format, a);
  const Number y = unpack(format, b);
  if (x.is_nan() || y.is_nan()) return propagate_nan(format, {x, y}, env);
  if (x.kind != y.kind) return invalid_operation(format);
  if (x.is_infinite()) return pack(format, x, env);
  const auto result = at_exponent(x, y.exponent, format.precision(), env.rounding);
  return result ? Result<Uint128>{encode(format, result->value), result->flags} : invalid_operation(format);
}

Result<Uint128> quantum(const Format& format, Uint128 a, const Environment& env) {
  const Number x = unpack(format, a);
  return pack(format, x.is_nan() ? x : Number{x.is_finite(), x.exponent, false, x.kind}, env);
}

bool same_quantum(const Format& format, Uint128 a, Uint128 b) {
  const Number x = unpack(format, a);
  const Number y = unpack(format, b);
  return (x.is_nan() && y.is_nan()) || (x.kind == y.kind && x.exponent == y.exponent);
}

Result<Uint128> round_to_integral(const Format& format, Uint128 a, bool exact, const Environment& env) {
  const Number x = unpack(format, a);
  if (x.exponent >= 0) return pack(format, x, env);
  const auto [whole, flags] = round_off(exactly(x), -x.exponent, env.rounding);
  return {encode(format, {whole, 0, x.negative}), exact ? flags : flag::none};
}

template <class Integer>
Result<Integer> to_integer(const Format& format, Uint128 a, bool exact, const Environment& env) {
  using Limits = std::numeric_limits<Integer>;
  const Number x = unpack(format, a);
  const auto whole = x.is_finite() ? at_exponent(x, 0, Limits::digits10 + 1, env.rounding) : std::nullopt;
  const Uint128 limit = x.negative ? -static_cast<Uint128>(Limits::min()) : Limits::max();
  if (!whole || whole->value.coefficient > limit) return core::invalid_integer<Integer>(x.is_nan(), x.negative, env);
  return {static_cast<Integer>(negate_if(x.negative, whole->value.coefficient)), exact ? whole->flags : flag::none};
}

template Result<std::int32_t> to_integer(const Format&, Uint128, bool, const Environment&);
template Result<std::uint32_t> to_integer(const Format&, Uint128, bool, const Environment&);
template Result<std::int64_t> to_integer(const Format&, Uint128, bool, const Environment&);
template Result<std::uint64_t> to_integer(const Format&, Uint128, bool, const Environment&);

Result<Uint128> scale_b(const Format& format, Uint128 a, std::int32_t power, const Environment& env) {
  constexpr int beyond_decimal_range = 4 * decimal128.max_exponent();
  Number x = unpack(format, a);
  x.exponent += std::clamp(power, -beyond_decimal_range, beyond_decimal_range);
  return pack(format, x, env);
}

Result<std::int32_t> log_b(const Format& format, Uint128 a, const Environment&) {
  const Number x = unpack(format, a);
  if (x.is_finite() && !x.is_zero()) return {x.leading_exponent()};
  return {x.is_zero() ? INT32_MIN : INT32_MAX, flag::invalid};
}

Result<Uint128> next(const Format& format, Uint128 a, bool down, const Environment& env) {
  const Number x = unpack(format, a);
  if (x.is_nan()) return pack(format, x, env);
  if (x.is_zero()) return {encode(format, {1, format.min_quantum(), down})};
  const bool outward = x.negative == down;
  if (x.is_infinite()) return {encode(format, outward ? x : largest<Uint128>(format, x.negative))};
  // A nudge below the last place, and then a directed rounding.
  const int zeros = format.precision() + 2 - digit_count(x.coefficient);
  const Uint128 nudged = append_zeros(x.coefficient, zeros) - !outward;
  return {round(format, {nudged, x.exponent - zeros, x.negative, true}, down ? Rounding::down : Rounding::up).value};
}

Uint128 get_payload(const Format& format, Uint128 a) {
  const Number x = unpack(format, a);
  return encode(format, x.is_nan() ? Number{x.coefficient} : Number{1, 0, true});
}

Uint128 set_payload(const Format& format, Uint128 payload, bool signaling) {
  const Number x = unpack(format, payload);
  const bool candidate = x.is_finite() && !x.negative;
  const auto whole = candidate ? at_exponent(x, 0, format.precision() - 1, Rounding::toward_zero) : std::nullopt;
  if (!whole || whole->flags != flag::none) return encode(format, {});
  return encode(format, {whole->value.coefficient, 0, false, signaling ? Kind::signaling_nan : Kind::quiet_nan});
}

}  // namespace fpusim::ieee754::decimal
