// An unsigned value of exactly N wires, which wraps as hardware does.
//
//   Bits<5> x{19};
//   Bits<8> y = concat(x, Bits<3>{});  // 152
//   y.slice<4>(4);                     // 9
#pragma once

#include <algorithm>
#include <bit>
#include <type_traits>

#include "pipeline/stages/wide_word.hpp"

namespace fpusim::pipeline {

template <int N>
class Bits {
 public:
  static constexpr int width = N;

  constexpr Bits() = default;

  // The low N bits of an integer; a negative one in two's complement, for N up to 128.
  constexpr explicit Bits(isa::Value value) : word_(static_cast<Word>(value) & mask) {}

  // Truncates or extends with zeros.
  template <int M>
  constexpr explicit Bits(const Bits<M>& other) : word_(static_cast<Word>(other.word_) & mask) {}

  static constexpr Bits filled(bool bit) {
    // An operand's bits cannot be predicted, so no branch.
    return of((~Word{} + static_cast<Word>(!bit)) & mask);
  }
  static constexpr Bits one_hot(int position) { return Bits{1} << position; }

  constexpr isa::Value value() const { return static_cast<isa::Value>(word_); }
  constexpr int to_int() const requires(N < 32) { return static_cast<int>(word_); }
  constexpr int to_signed() const requires(N < 32) { return to_int() - (top() << N); }

  constexpr bool operator[](int i) const { return (static_cast<std::uint64_t>(word_ >> i) & 1) != 0; }
  constexpr bool top() const { return (*this)[N - 1]; }
  constexpr bool any() const { return word_ != Word{}; }
  constexpr bool all() const { return word_ == mask; }

  template <int M>
  constexpr Bits<M> slice(int low) const {
    return Bits<M>{*this >> low};
  }

  constexpr int leading_zeros() const {
#pragma GCC unroll 3
    for (int low = (N - 1) / 64 * 64; low >= 0; low -= 64) {
      const auto word = static_cast<std::uint64_t>(word_ >> low);
      if (word != 0) return N - low - 64 + std::countl_zero(word);
    }
    return N;
  }

  constexpr bool operator==(const Bits& other) const = default;
  constexpr Bits operator~() const {
    return of(word_ ^ mask);
  }
  constexpr Bits operator&(const Bits& other) const {
    return of(word_ & other.word_);
  }
  constexpr Bits operator|(const Bits& other) const {
    return of(word_ | other.word_);
  }
  constexpr Bits operator^(const Bits& other) const {
    return of(word_ ^ other.word_);
  }
  constexpr Bits operator+(const Bits& other) const {
    return of((word_ + other.word_) & mask);
  }
  constexpr Bits operator-() const {
    return ~*this + Bits{1};
  }
  // Any distance from 0 up will do.
  constexpr Bits operator<<(int distance) const {
    return of(distance < N ? word_ << distance & mask : Word{});
  }
  constexpr Bits operator>>(int distance) const {
    return of(distance < N ? word_ >> distance : Word{});
  }

 private:
  template <int M>
  friend class Bits;

  using Word =
      std::conditional_t<N <= 64, std::uint64_t, std::conditional_t<N <= 128, isa::Value, WideWord<(N + 63) / 64>>>;
  static constexpr Word mask = ~Word{} >> (8 * sizeof(Word) - N);

  static constexpr Bits of(const Word& word) {
    Bits bits;
    bits.word_ = word;
    return bits;
  }

  Word word_{};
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
