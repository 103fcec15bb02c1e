// Steps through the fields of a log's line, which must have LineReader's padding after it.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "isa/architecture.hpp"

namespace fpusim::traces::scanning {

static_assert(std::endian::native == std::endian::little, "hex digits are read sixteen at a time");

// The compiler's portable vector types.
using Bytes = std::uint8_t __attribute__((vector_size(16)));
using Pairs = std::uint16_t __attribute__((vector_size(16)));
using Halves = std::uint64_t __attribute__((vector_size(16)));
using Packed = std::uint8_t __attribute__((vector_size(8)));

struct Digits {
  std::uint64_t value;
  int count;
};

// Up to sixteen hex digits, all at once: most of a log is hex digits, so this sets the speed of a replay.
inline Digits hex_digits_at(const char* text) {
  Bytes bytes;
  std::memcpy(&bytes, text, sizeof bytes);
  const auto letters = std::bit_cast<Bytes>((bytes | ('a' - 'A')) - 'a' < 6);
  const auto others = std::bit_cast<Halves>(~(letters | std::bit_cast<Bytes>(bytes - '0' < 10)));

  // 'a' is 0x61, so a letter is worth 9 more than its low half. Then each two digits make a byte, the first on top.
  const auto pairs = std::bit_cast<Pairs>((bytes & 15) + (letters & 9));
  const Packed packed = __builtin_convertvector(pairs << 4 | pairs >> 8, Packed);
  const std::uint64_t value = __builtin_bswap64(std::bit_cast<std::uint64_t>(packed));

  // The usual counts are tried first, so that the processor can guess where the next field starts.
  if ((others[0] | others[1]) == 0) return {value, 16};
  if (others[0] == 0 && (others[1] & 1) != 0) return {value >> 32, 8};
  const int count = (others[0] != 0 ? std::countr_zero(others[0]) : 64 + std::countr_zero(others[1])) / 8;
  return {count == 0 ? 0 : value >> (64 - 4 * count), count};
}

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

// Nothing that it looks for has a line ending in it, so it needs no bounds checks.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : at_(text.data()), end_(text.data() + text.size()) { skip_space(); }

  bool at_end() const { return at_ >= end_; }
  char peek(int ahead = 0) const { return at_[ahead]; }
  std::string_view rest() const { return {at_, end_}; }

  // Each of these also skips the space that follows.

  bool take(std::string_view word) {
    if (std::memcmp(at_, word.data(), word.size()) != 0) return false;
    skip(word.size());
    return true;
  }

  void skip(std::size_t count) {
    at_ += count;
    skip_space();
  }

  void skip_word() {
    while (!at_end() && *at_ != ' ' && *at_ != '\t') ++at_;
    skip_space();
  }

  bool decimal(std::uint64_t& number) {
    const char* const start = at_;
    for (number = 0; is_digit(*at_); ++at_) number = 10 * number + (*at_ - '0');
    const auto digits = at_ - start;
    skip_space();
    return digits > 0 && digits < 20;
  }

  bool at_0x() const { return at_[0] == '0' && (at_[1] | ('a' - 'A')) == 'x'; }

  // Returns the width in bits as written, or 0 if there is no number. Keeps the low bits of one that is too wide.
  template <class Number>
  [[gnu::always_inline]] int hex(Number& number) {
    if (at_0x()) [[likely]] {
      at_ += 2;
    }
    const char* const start = at_;
    Digits digits = hex_digits_at(at_);
    number = digits.value;
    for (at_ += digits.count; digits.count == 16 && *at_ >= '0'; at_ += digits.count) {
      digits = hex_digits_at(at_);
      number = static_cast<Number>(isa::Value{number} << (4 * digits.count) | digits.value);
    }
    const auto width = static_cast<int>(4 * (at_ - start));
    if (*at_ > ' ' && *at_ != ')') return 0;
    skip_space();
    return width;
  }

 private:
  void skip_space() {
    while (*at_ <= ' ' && (*at_ == ' ' || *at_ == '\t')) ++at_;
  }

  const char* at_;
  const char* end_;
};

}  // namespace fpusim::traces::scanning
