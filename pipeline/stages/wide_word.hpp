// An unsigned integer of several 64-bit words, with just the operators that Bits needs.
#pragma once

#include <array>
#include <cstdint>

#include "isa/architecture.hpp"

namespace fpusim::pipeline {

template <int Count>
struct WideWord {
  std::array<std::uint64_t, Count> words{};  // least significant first

  constexpr WideWord() = default;
  constexpr explicit WideWord(isa::Value value)
      : words{static_cast<std::uint64_t>(value), static_cast<std::uint64_t>(value >> 64)} {}
  template <int Other>
  constexpr explicit WideWord(const WideWord<Other>& other) : WideWord(build([&](int i) { return other.word(i); })) {}

  constexpr explicit operator isa::Value() const { return isa::Value{words[1]} << 64 | words[0]; }
  constexpr explicit operator std::uint64_t() const { return words[0]; }

  // Words beyond either end read as zero.
  constexpr std::uint64_t word(int i) const { return i >= 0 && i < Count ? words[i] : 0; }

  constexpr bool operator==(const WideWord& other) const {
    std::uint64_t difference = 0;
    build([&](int i) { return difference |= words[i] ^ other.words[i]; });
    return difference == 0;
  }
  constexpr WideWord operator~() const {
    return build([&](int i) { return ~words[i]; });
  }
  constexpr WideWord operator&(const WideWord& other) const {
    return build([&](int i) { return words[i] & other.words[i]; });
  }
  constexpr WideWord operator|(const WideWord& other) const {
    return build([&](int i) { return words[i] | other.words[i]; });
  }
  constexpr WideWord operator^(const WideWord& other) const {
    return build([&](int i) { return words[i] ^ other.words[i]; });
  }
  constexpr WideWord operator+(const WideWord& other) const {
    isa::Value sum = 0;
    return build([&](int i) { return static_cast<std::uint64_t>(sum = (sum >> 64) + words[i] + other.words[i]); });
  }

  // The neighbouring word moves in two steps, since C++ cannot shift by 64.
  constexpr WideWord operator<<(int distance) const {
    const int whole = distance >> 6;
    const int bits = distance & 63;
    return build([&](int i) { return word(i - whole) << bits | word(i - whole - 1) >> 1 >> (63 - bits); });
  }
  constexpr WideWord operator>>(int distance) const {
    const int whole = distance >> 6;
    const int bits = distance & 63;
    return build([&](int i) { return word(i + whole) >> bits | word(i + whole + 1) << 1 << (63 - bits); });
  }

 private:
  static constexpr WideWord build(const auto& word_at) {
    WideWord result;
#pragma GCC unroll 3
    for (int i = 0; i < Count; ++i) result.words[i] = word_at(i);
    return result;
  }
};

}  // namespace fpusim::pipeline
