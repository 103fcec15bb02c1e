// Exact binary numbers, the sets of them that types hold, and their encodings. Stimulus and coverage compute with
// these alone, so that they cannot share a blind spot with any floating-point arithmetic.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "ieee754/operation.hpp"
#include "testbench/stimulus/integer.hpp"

namespace fpusim::testbench::exact {

// digits * 2^scale
struct Value {
  Integer digits;
  int scale = 0;

  bool is_zero() const { return digits.is_zero(); }
  bool is_negative() const { return digits.is_negative(); }
  Value abs() const { return {digits.abs(), scale}; }
  Value scaled(int by) const { return {digits, scale + by}; }
  Value truncated(int unit) const;  // toward zero, to a multiple of 2^unit

  // Of a number that is not zero: the exponents of its first and last 1, and the count of bits from one to the other.
  int exponent() const { return scale + digits.length() - 1; }
  int lowest() const { return scale + digits.trailing_zeros(); }
  int length() const { return exponent() - lowest() + 1; }
};

inline Value two_to(int exponent) {
  return {1, exponent};
}

// The number with these digits, which must not be zero, whose first 1 is worth 2^exponent.
Value with_exponent(const Integer& digits, int exponent);

Value operator-(const Value& a);
Value operator+(const Value& a, const Value& b);
Value operator-(const Value& a, const Value& b);
Value operator*(const Value& a, const Value& b);
bool operator==(const Value& a, const Value& b);
std::strong_ordering operator<=>(const Value& a, const Value& b);

// a * 2^count, for an integer count, which is cut down to where it is still beyond any format's range.
Value scaled_by(const Value& a, const Value& count);

// For positive operands. The result has at least `length` correct bits, then a sticky 1 if more bits follow.
Value divide(const Value& a, const Value& b, int length);
Value square_root(const Value& a, int length);

// The multiples of 2^lowest that have at most `precision` bits, up to `largest`.
struct Grid {
  int precision = 0;
  int lowest = 0;
  Value largest;
  bool has_negatives = true;

  int highest() const { return largest.exponent(); }
  int min_normal() const { return lowest + precision - 1; }
  int unit(int exponent) const { return std::max(exponent - precision + 1, lowest); }
  bool holds(const Value& x) const;
  Value truncated(const Value& x) const;  // toward zero, to one that it holds
  Value above(const Value& x) const;      // for an x that is not negative; it may exceed `largest`
};

// All that a precision allows, from 2^lowest to below 2^(highest + 1).
Grid full_grid(int precision, int lowest, int highest);

// A signed integer's most negative value is left out.
Grid grid_of(const ieee754::Type& type);

enum class Kind : std::uint8_t { zero, subnormal, normal, infinite, quiet_nan, signaling_nan };
inline constexpr int kind_count = 6;

// An operand. An integer is zero or normal.
struct Datum {
  Kind kind = Kind::zero;
  bool negative = false;
  Value value;  // of a NaN, the payload

  bool is_finite() const { return kind <= Kind::normal; }
};

// A number that sits at an end of some range of a type.
struct Edge {
  std::string name;
  Value magnitude;
};

// Reads and writes the encodings of one type. It takes a decimal one for an unsigned integer.
class Codec {
 public:
  explicit Codec(const ieee754::Type& type);

  const ieee754::Type& type() const { return type_; }
  const Grid& grid() const { return grid_; }
  const std::vector<Edge>& edges() const { return edges_; }
  bool has(Kind kind, bool negative) const;

  Datum decode(const ieee754::AnyBits& bits) const;
  // A number is cut short and clamped to fit. A kind that the type lacks becomes the closest that it has.
  ieee754::AnyBits encode(const Datum& datum) const;

  // For a floating type: the exponent field and the fraction of a number, or of the next beyond the largest.
  Integer ordinal(const Value& magnitude) const;
  Value at_ordinal(const Integer& ordinal) const;

 private:
  Integer ordinal_of(const Datum& datum) const;

  ieee754::Type type_;
  Grid grid_;
  std::vector<Edge> edges_;
};

}  // namespace fpusim::testbench::exact
