// Signed integers of any size. Those that fit 128 bits, as nearly all do up to binary64, stay in registers; the rest
// are GMP's. Shifts and bitwise operators act as on two's complement.
#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <utility>

#include "ieee754/format.hpp"

namespace fpusim::testbench::exact {

class Integer {
 public:
  Integer() = default;
  Integer(std::integral auto value) : small_(value) {}
  explicit Integer(const ieee754::AnyBits& bits);
  Integer(const Integer& other) : small_(other.small_), big_(other.big_ != nullptr ? copy(other.big_) : nullptr) {}
  Integer(Integer&& other) noexcept : small_(other.small_), big_(std::exchange(other.big_, nullptr)) {}
  Integer& operator=(Integer other) noexcept {
    small_ = other.small_;
    std::swap(big_, other.big_);
    return *this;
  }
  ~Integer() {
    if (big_ != nullptr) release(big_);
  }

  ieee754::AnyBits bits() const;  // of a number that is not negative
  int to_int() const { return static_cast<int>(small_); }

  bool is_zero() const { return small_ == 0; }
  bool is_negative() const { return small_ < 0; }
  bool is_odd() const { return test(0); }
  bool test(int position) const { return !((*this >> position) & 1).is_zero(); }
  Integer abs() const { return is_negative() ? -*this : *this; }
  // Modulo 2^count.
  Integer low(int count) const {
    if (big_ != nullptr || (count > small_width && small_ < 0)) return slowly('%', *this, count);
    return count > small_width ? *this : of_small(small_ & ((Small{1} << count) - 1));
  }
  Integer root() const;  // rounded down
  bool is_prime() const;

  // The number of bits in the magnitude.
  [[gnu::always_inline]] int length() const {
    if (big_ != nullptr) return big_length();
    const auto magnitude = static_cast<ieee754::Uint128>(small_ < 0 ? -small_ : small_);
    return magnitude == 0 ? 0 : 128 - ieee754::leading_zeros(magnitude);
  }
  int trailing_zeros() const;  // of a number that is not zero

  friend Integer operator-(const Integer& a) { return a.big_ == nullptr ? of_small(-a.small_) : slowly('-', 0, a); }
  friend Integer operator+(const Integer& a, const Integer& b) {
    return are_small(a, b) ? of(a.small_ + b.small_) : slowly('+', a, b);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    return are_small(a, b) ? of(a.small_ - b.small_) : slowly('-', a, b);
  }
  friend Integer operator&(const Integer& a, const Integer& b) {
    return are_small(a, b) ? of(a.small_ & b.small_) : slowly('&', a, b);
  }
  friend Integer operator|(const Integer& a, const Integer& b) {
    return are_small(a, b) ? of(a.small_ | b.small_) : slowly('|', a, b);
  }
  friend Integer operator^(const Integer& a, const Integer& b) {
    return are_small(a, b) ? of(a.small_ ^ b.small_) : slowly('^', a, b);
  }
  friend Integer operator*(const Integer& a, const Integer& b);
  friend Integer operator/(const Integer& a, const Integer& b);  // toward zero
  [[gnu::always_inline]] friend Integer operator<<(const Integer& a, int count) {
    return a.length() + count <= small_width ? of_small(a.small_ << count) : slowly('<', a, count);
  }
  friend Integer operator>>(const Integer& a, int count) {
    return a.big_ == nullptr ? of_small(a.small_ >> std::min(count, 127)) : slowly('>', a, count);
  }
  friend bool operator==(const Integer& a, const Integer& b) { return std::is_eq(a <=> b); }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    return are_small(a, b) ? a.small_ <=> b.small_ : slowly('-', a, b).small_ <=> 0;
  }

 private:
  struct Big;
  using Small = __int128;

  // Two small numbers can be added without overflow.
  static constexpr int small_width = 126;

  static bool are_small(const Integer& a, const Integer& b) { return a.big_ == nullptr && b.big_ == nullptr; }
  static Integer of_small(Small value) {
    Integer result;
    result.small_ = value;
    return result;
  }
  static Integer of(Small value) {
    Integer result = of_small(value);
    if ((value < 0 ? -value : value) >> small_width != 0) result.grow();
    return result;
  }
  [[gnu::cold]] static Integer slowly(char operation, const Integer& a, const Integer& b);
  [[gnu::cold]] static Big* copy(const Big* big);
  [[gnu::cold]] static void release(Big* big);
  [[gnu::cold]] void grow();
  int big_length() const;

  Small small_ = 0;  // for a big number, only its sign
  Big* big_ = nullptr;
};

inline Integer power(int exponent) {
  return Integer{1} << exponent;
}

inline Integer ones(int count) {
  return power(count) - 1;
}

// The x with odd * x = 1 modulo 2^width. With it, one factor can be solved for so that a product ends in chosen bits.
Integer modular_inverse(const Integer& odd, int width);

// An x with x * x = square modulo 2^width. There is one if square is 1 modulo 8.
Integer modular_root(const Integer& square, int width);

}  // namespace fpusim::testbench::exact
