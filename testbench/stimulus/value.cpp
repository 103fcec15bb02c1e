#include "testbench/stimulus/value.hpp"

#include <algorithm>

namespace fpusim::testbench::exact {

using ieee754::Encoding;
using ieee754::Type;

namespace {

// The magnitude in units of 2^unit, rounded down.
Integer units(const Value& x, int unit) {
  if (x.is_zero()) return 0;
  return x.scale >= unit ? x.digits.abs() << (x.scale - unit) : x.digits.abs() >> (unit - x.scale);
}

Value with_sticky(const Integer& digits, bool more, int scale) {
  return {(digits << 1) + (more ? 1 : 0), scale - 1};
}

}  // namespace

Value Value::truncated(int unit) const {
  if (scale >= unit) return *this;
  return {is_negative() ? -units(*this, unit) : units(*this, unit), unit};
}

Value with_exponent(const Integer& digits, int exponent) {
  return {digits, exponent - digits.length() + 1};
}

Value operator-(const Value& a) {
  return {-a.digits, a.scale};
}

Value operator+(const Value& a, const Value& b) {
  if (a.is_zero()) return b;
  if (b.is_zero()) return a;
  if (a.scale < b.scale) return {a.digits + (b.digits << (b.scale - a.scale)), a.scale};
  return {(a.digits << (a.scale - b.scale)) + b.digits, b.scale};
}

Value operator-(const Value& a, const Value& b) {
  return a + -b;
}

Value operator*(const Value& a, const Value& b) {
  return {a.digits * b.digits, a.scale + b.scale};
}

bool operator==(const Value& a, const Value& b) {
  return std::is_eq(a <=> b);
}

// Numbers whose exponents differ are not subtracted, which could take millions of bits.
std::strong_ordering operator<=>(const Value& a, const Value& b) {
  if (a.is_zero() || b.is_zero() || a.is_negative() != b.is_negative()) return a.digits <=> b.digits;
  if (a.exponent() == b.exponent()) return (a - b).digits <=> 0;
  return a.is_negative() ? b.exponent() <=> a.exponent() : a.exponent() <=> b.exponent();
}

Value scaled_by(const Value& a, const Value& count) {
  constexpr int limit = 1 << 28;
  return a.scaled(std::clamp(count.digits.to_int(), -limit, limit));
}

// In two steps, so that binary64's dividends fit 128 bits.
Value divide(const Value& a, const Value& b, int length) {
  const int shift = std::max(length + b.digits.length() - a.digits.length(), 0);
  const int second = std::min(shift, length / 2);
  const Integer dividend = a.digits << (shift - second);
  const Integer high = dividend / b.digits;
  const Integer rest = (dividend - high * b.digits) << second;
  const Integer low = rest / b.digits;
  return with_sticky((high << second) + low, rest != low * b.digits, a.scale - b.scale - shift);
}

Value square_root(const Value& a, int length) {
  const int shift = 2 * length + (a.scale & 1);
  const Integer radicand = a.digits << shift;
  const Integer root = radicand.root();
  return with_sticky(root, root * root != radicand, (a.scale - shift) / 2);
}

bool Grid::holds(const Value& x) const {
  return x.is_zero() || (x.lowest() >= unit(x.exponent()) && x.abs() <= largest);
}

Value Grid::truncated(const Value& x) const {
  if (x.is_zero()) return x;
  if (x.exponent() >= highest() && x.abs() > largest) return x.is_negative() ? -largest : largest;
  return x.truncated(unit(x.exponent()));
}

Value Grid::above(const Value& x) const {
  const int step = x.is_zero() ? lowest : unit(x.exponent());
  return {units(x, step) + 1, step};
}

Grid full_grid(int precision, int lowest, int highest) {
  return {precision, lowest, with_exponent(ones(precision), highest)};
}

Grid grid_of(const Type& type) {
  if (!type.is_floating()) {
    const bool is_signed = type.kind == Type::Kind::signed_integer;
    const int width = type.width - (is_signed ? 1 : 0);
    return {width, 0, {ones(width), 0}, is_signed};
  }
  const ieee754::Format& format = type.format;
  const Integer largest = ones(format.precision) - (format.has_infinity() ? 0 : 1);
  return {format.precision, format.min_exponent() - format.fraction_width(),
          with_exponent(largest, format.max_exponent())};
}

Codec::Codec(const Type& type) : type_(type), grid_(grid_of(type)) {
  edges_ = {{"one", two_to(0)}, {"the largest", grid_.largest}};
  if (!type.is_floating()) return;
  edges_.push_back({"the smallest subnormal", two_to(grid_.lowest)});
  edges_.push_back({"the largest subnormal", two_to(grid_.min_normal()) - two_to(grid_.lowest)});
  edges_.push_back({"the smallest normal", two_to(grid_.min_normal())});
}

bool Codec::has(Kind kind, bool negative) const {
  if (!type_.is_floating()) {
    return negative ? kind == Kind::normal && grid_.has_negatives : kind <= Kind::normal && kind != Kind::subnormal;
  }
  if (kind == Kind::signaling_nan && grid_.precision == 2) return false;
  return type_.format.has_infinity() || (kind != Kind::infinite && kind != Kind::signaling_nan);
}

// A normal number's leading 1 adds the last 1 to the exponent field.
Integer Codec::ordinal(const Value& magnitude) const {
  if (magnitude.is_zero()) return 0;
  const int unit = grid_.unit(magnitude.exponent());
  return (Integer{unit - grid_.lowest} << (grid_.precision - 1)) + units(magnitude, unit);
}

Value Codec::at_ordinal(const Integer& ordinal) const {
  const int above_lowest = std::max((ordinal >> (grid_.precision - 1)).to_int() - 1, 0);
  return {ordinal - (Integer{above_lowest} << (grid_.precision - 1)), grid_.lowest + above_lowest};
}

Datum Codec::decode(const ieee754::AnyBits& bits) const {
  const Integer word = Integer{bits}.low(type_.width);
  const bool negative = grid_.has_negatives && word.length() == type_.width;
  if (!type_.is_floating()) {
    return {word.is_zero() ? Kind::zero : Kind::normal, negative, {negative ? word - power(type_.width) : word, 0}};
  }
  const ieee754::Format& format = type_.format;
  const int field = (word >> format.exponent_position()).to_int() & format.top_exponent_field();
  const Integer fraction = word.low(format.fraction_width());
  const bool leading_one = format.encoding == Encoding::x87 ? word.test(format.fraction_width()) : field != 0;
  if (field != 0 && !leading_one) return {Kind::signaling_nan, negative, {}};  // the x87 refuses these
  if (field == format.top_exponent_field() && (format.has_infinity() || fraction == ones(format.fraction_width()))) {
    if (fraction.is_zero()) return {Kind::infinite, negative, {}};
    const int quiet = format.fraction_width() - 1;
    return {fraction.test(quiet) ? Kind::quiet_nan : Kind::signaling_nan, negative, {fraction.low(quiet), 0}};
  }
  const Integer digits = leading_one ? fraction + power(format.fraction_width()) : fraction;
  const Kind small = digits.is_zero() ? Kind::zero : Kind::subnormal;
  return {leading_one ? Kind::normal : small,
          negative,
          {negative ? -digits : digits, grid_.lowest + std::max(field - 1, 0)}};
}

Integer Codec::ordinal_of(const Datum& datum) const {
  if (datum.is_finite()) return ordinal(grid_.truncated(datum.value.abs()));
  Integer beyond = ordinal(grid_.largest) + 1;
  if (!type_.format.has_infinity() || datum.kind == Kind::infinite) return beyond;
  const int quiet = grid_.precision - 2;
  const Integer payload = datum.value.digits.low(quiet);
  if (datum.kind == Kind::quiet_nan) return beyond + power(quiet) + payload;
  return beyond + (payload.is_zero() ? 1 : payload);
}

ieee754::AnyBits Codec::encode(const Datum& datum) const {
  if (!type_.is_floating()) {
    const bool negative = datum.negative && grid_.has_negatives;
    const Integer magnitude = units(std::min(datum.value.abs(), grid_.largest + Value{negative ? 1 : 0, 0}), 0);
    return (negative ? -magnitude : magnitude).low(type_.width).bits();
  }
  Integer word = ordinal_of(datum);
  if (type_.format.encoding == Encoding::x87) {
    const int width = type_.format.fraction_width();
    const Integer field = word >> width;
    word = (((field << 1) + (field.is_zero() ? 0 : 1)) << width) + word.low(width);
  }
  return (datum.negative ? word + power(type_.width - 1) : word).bits();
}

}  // namespace fpusim::testbench::exact
