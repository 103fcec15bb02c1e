#include <compare>

#include "ieee754/decimal/decimal.hpp"
#include "ieee754/decimal/round.hpp"

namespace fpusim::ieee754::decimal {
namespace {

// Infinities follow the numbers, and NaNs, by kind and then by payload, follow those.
std::strong_ordering order_magnitudes(const Number& a, const Number& b) {
  if (a.kind != b.kind) return a.kind <=> b.kind;
  if (!a.is_finite() || a.is_zero() || b.is_zero()) return a.coefficient <=> b.coefficient;
  if (a.leading_exponent() != b.leading_exponent()) return a.leading_exponent() <=> b.leading_exponent();
  const int exponent = std::min(a.exponent, b.exponent);
  return append_zeros(a.coefficient, a.exponent - exponent) <=> append_zeros(b.coefficient, b.exponent - exponent);
}

bool at_or_before(const Number& a, const Number& b) {
  if (a.negative != b.negative) return a.negative;
  std::strong_ordering order = order_magnitudes(a, b);
  if (std::is_eq(order)) order = a.exponent <=> b.exponent;
  return a.negative ? std::is_gteq(order) : std::is_lteq(order);
}

Relations relation_of(const Number& a, const Number& b) {
  if (a.is_nan() || b.is_nan()) return relation::unordered;
  if (std::is_eq(order_magnitudes(a, b)) && (a.negative == b.negative || a.is_zero())) return relation::equal;
  return at_or_before(a, b) ? relation::less : relation::greater;
}

}  // namespace

Class classify(const Format& format, Uint128 a) {
  const Number x = unpack(format, a);
  if (x.is_nan()) return x.signals() ? Class::signaling_nan : Class::quiet_nan;
  if (x.is_infinite()) return x.negative ? Class::negative_infinity : Class::positive_infinity;
  if (x.is_zero()) return x.negative ? Class::negative_zero : Class::positive_zero;
  if (x.leading_exponent() >= format.min_exponent()) {
    return x.negative ? Class::negative_normal : Class::positive_normal;
  }
  return x.negative ? Class::negative_subnormal : Class::positive_subnormal;
}

bool is_canonical(const Format& format, Uint128 a) {
  return abs(format, encode(format, unpack(format, a))) == abs(format, a);
}

Result<bool> compare(const Number& a, const Number& b, Predicate predicate) {
  const Relations found = relation_of(a, b);
  return {(predicate.true_for & found) != 0,
          core::invalid_if(a.signals() || b.signals() || (predicate.signaling && found == relation::unordered))};
}

Result<bool> compare(const Format& format, Uint128 a, Uint128 b, Predicate predicate, const Environment&) {
  return compare(unpack(format, a), unpack(format, b), predicate);
}

Result<Uint128> select(const Format& format, Uint128 a, Uint128 b, Selection selection, const Environment& env) {
  const Number x = unpack(format, a);
  const Number y = unpack(format, b);
  if (x.is_nan() || y.is_nan()) {
    Result<Uint128> result = propagate_nan(format, {x, y}, env);
    const bool quiet = result.flags == flag::none;
    const bool ignore =
        quiet ? selection.nans != Selection::Nans::propagate : selection.nans == Selection::Nans::ignore;
    if (ignore && x.is_nan() != y.is_nan()) result.value = encode(format, x.is_nan() ? y : x);
    return result;
  }
  const std::strong_ordering order = selection.by_magnitude ? order_magnitudes(x, y) : std::strong_ordering::equal;
  const bool first_is_less = std::is_eq(order) ? at_or_before(x, y) : std::is_lt(order);
  return {encode(format, first_is_less == selection.greater ? y : x)};
}

bool total_order(const Format& format, Uint128 a, Uint128 b) {
  return at_or_before(unpack(format, a), unpack(format, b));
}

}  // namespace fpusim::ieee754::decimal
