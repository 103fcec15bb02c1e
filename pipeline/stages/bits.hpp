// An unsigned value of exactly N wires, which wraps as hardware does.
//
//   Bits<5> x{19};
//   Bits<8> y = concat(x, Bits<3>{});  // 152
//   y.slice<4>(4);                     // 9
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "isa/architecture.hpp"

namespace fpusim::pipeline {

template <int N>
class Bits {
 public:
  static constexpr int width = N;
  static constexpr int word_count = (N + 63) / 64;

  constexpr Bits() = default;

  // The low N bits of an integer; a negative one in two's complement, for N up to 128.
  constexpr explicit Bits(isa::Value value) {
    words_[0] = static_cast<std::uint64_t>(value);
    if constexpr (word_count > 1) words_[1] = static_cast<std::uint64_t>(value >> 64);
    trim();
  }

  // Truncates or extends with zeros.
  template <int M>
  constexpr explicit Bits(const Bits<M>& other) : Bits(build([&](int i) { return other.word(i); })) {}

  static constexpr Bits filled(bool bit) {
    return build([&](int) { return -static_cast<std::uint64_t>(bit); });
  }
  static constexpr Bits one_hot(int position) { return Bits{1} << position; }

  // Words beyond either end read as zero.
  constexpr std::uint64_t word(int i) const { return i >= 0 && i < word_count ? words_[i] : 0; }
  constexpr isa::Value value() const { return isa::Value{word(1)} << 64 | word(0); }
  constexpr int to_int() const requires(N < 32) { return static_cast<int>(words_[0]); }
  constexpr int to_signed() const requires(N < 32) { return to_int() - (top() << N); }

  constexpr bool operator[](int i) const { return (words_[i >> 6] >> (i & 63) & 1) != 0; }
  constexpr bool top() const { return (*this)[N - 1]; }
  constexpr bool any() const { return *this != Bits{}; }
  constexpr bool all() const { return *this == filled(true); }

  template <int M>
  constexpr Bits<M> slice(int low) const {
    return Bits<M>{*this >> low};
  }

  constexpr int leading_zeros() const {
    for (int i = word_count - 1; i >= 0; --i) {
      if (words_[i] != 0) return N - 64 * i - 64 + std::countl_zero(words_[i]);
    }
    return N;
  }

  constexpr bool operator==(const Bits& other) const {
    std::uint64_t difference = 0;
    each([&](int i) { difference |= words_[i] ^ other.words_[i]; });
    return difference == 0;
  }
  constexpr Bits operator~() const { return *this ^ filled(true); }
  constexpr Bits operator&(const Bits& other) const {
    return build([&](int i) { return words_[i] & other.words_[i]; });
  }
  constexpr Bits operator|(const Bits& other) const {
    return build([&](int i) { return words_[i] | other.words_[i]; });
  }
  constexpr Bits operator^(const Bits& other) const {
    return build([&](int i) { return words_[i] ^ other.words_[i]; });
  }
  constexpr Bits operator+(const Bits& other) const {
    isa::Value sum = 0;
    return build([&](int i) {
      sum = (sum >> 64) + words_[i] + other.words_[i];
      return static_cast<std::uint64_t>(sum);
    });
  }
  constexpr Bits operator-() const { return ~*this + Bits{1}; }

  // Any distance from 0 up will do. The neighbouring word moves in two steps, since C++ cannot shift by 64.
  [[gnu::always_inline]] constexpr Bits operator<<(int distance) const {
    const int words = distance >> 6;
    const int bits = distance & 63;
    return build([&](int i) { return word(i - words) << bits | word(i - words - 1) >> 1 >> (63 - bits); });
  }
  [[gnu::always_inline]] constexpr Bits operator>>(int distance) const {
    const int words = distance >> 6;
    const int bits = distance & 63;
    return build([&](int i) { return word(i + words) >> bits | word(i + words + 1) << 1 << (63 - bits); });
  }

 private:
  [[gnu::always_inline]] static constexpr void each(const auto& visit) {
#pragma GCC unroll 8
    for (int i = 0; i < word_count; ++i) visit(i);
  }

  [[gnu::always_inline]] static constexpr Bits build(const auto& word_at) {
    Bits result;
    each([&](int i) { result.words_[i] = word_at(i); });
    result.trim();
    return result;
  }

  constexpr void trim() {
    words_.back() &= ~std::uint64_t{0} >> (64 * word_count - N);
  }

  std::array<std::uint64_t, word_count> words_{};
};

constexpr Bits<1> bit(bool value) {
  return Bits<1>{value};
}

// The first argument goes on top.
template <int High, int... Low>
constexpr auto concat(const Bits<High>& high, const Bits<Low>&... low) {
  if constexpr (sizeof...(Low) == 0) {
    return high;
  } else {
    using Whole = Bits<(High + ... + Low)>;
    return Whole{high} << (Low + ...) | Whole{concat(low...)};
  }
}

// Three addends as two, with no carry chain.
template <int N>
struct CarrySave {
  Bits<N> sum;
  Bits<N> carry;

  constexpr CarrySave(const Bits<N>& a, const Bits<N>& b, const Bits<N>& c)
      : sum(a ^ b ^ c), carry(((a & b) | (c & (a ^ b))) << 1) {}
};

}  // namespace fpusim::pipeline
