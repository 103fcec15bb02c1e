// A family of faulty units, each of which loses one bit of its exact result at one shift. It has arithmetic of its own,
// and shares nothing with the stimulus or the coverage that it puts to the test.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <bitset>
#include <string>
#include <vector>

#include "ieee754/environment.hpp"

namespace fpusim::testbench::lost_bit {

using ieee754::Rounding;
using Word = unsigned __int128;

inline int length_of(Word x) {
  const auto high = static_cast<std::uint64_t>(x >> 64);
  return static_cast<int>(high != 0 ? 64 + std::bit_width(high) : std::bit_width(static_cast<std::uint64_t>(x)));
}

constexpr Word bit_at(int place) {
  return Word{1} << place;
}

// digits * 2^scale
struct Exact {
  Word digits = 0;
  int scale = 0;
  bool negative = false;

  int exponent() const { return scale + length_of(digits) - 1; }
  Exact without(int place) const { return {digits & ~bit_at(place), scale, negative}; }
};

// Of a number that is finite and not zero. Its significand is normalised, by a shift of `zeros`.
struct Operand : Exact {
  int zeros = 0;
};

struct Format {
  int exponent_width;
  int p;

  int highest() const { return (1 << (exponent_width - 1)) - 1; }
  int min_normal() const { return 1 - highest(); }
  int lowest() const { return min_normal() - p + 1; }
  int shift_at(int exponent) const { return std::max(min_normal() - exponent, 0); }

  // The digits are zero for a zero, an infinity or a NaN.
  Operand unpack(std::uint64_t bits) const {
    const int field = static_cast<int>(bits >> (p - 1)) & (2 * highest() + 1);
    const Word digits = (bits & (bit_at(p - 1) - 1)) | (field != 0 ? bit_at(p - 1) : 0);
    if (field > 2 * highest() || digits == 0) return {};
    const int zeros = p - length_of(digits);
    return {{digits << zeros, lowest() + std::max(field, 1) - 1 - zeros, bits >> (exponent_width + p - 1) != 0}, zeros};
  }

  // The encoding of the magnitude, and whether it is inexact.
  std::pair<Word, bool> round(const Exact& x, Rounding mode) const {
    if (x.digits == 0) return {};
    const int unit = std::max(x.exponent() - p + 1, lowest());
    const int dropped = std::min(unit - x.scale, 127);
    const Word kept = dropped > 0 ? x.digits >> dropped : x.digits << -dropped;
    const bool half = dropped > 0 && (x.digits & bit_at(dropped - 1)) != 0;
    const bool sticky = dropped > 0 && (x.digits & (bit_at(dropped - 1) - 1)) != 0;
    const bool away = mode == (x.negative ? Rounding::down : Rounding::up);
    const bool up = (away && (half || sticky)) || (mode == Rounding::nearest_away && half) ||
                    (mode == Rounding::nearest_even && half && (sticky || kept % 2 != 0));
    return {(static_cast<Word>(unit - lowest()) << (p - 1)) + kept + (up ? 1 : 0), half || sticky};
  }
};

// How a member counts its shift and its bit. A raw product or quotient is that of two normalised significands, and a
// stored product that of the significands as they are stored.
enum Frame : std::uint8_t {
  normalised,         // the shift that makes the result subnormal; bits from its first 1
  raw_bit,            // the same shift; bits of the raw product or quotient
  raw,                // the shift that the operands' exponents give; the same bits
  stored_bit,         // the result's shift; bits of the stored product
  stored,             // the shift that the exponent fields give; the same bits
  product_alignment,  // how far the addend lies above the product; bits of the product
  addend_alignment,   // how far it lies below; bits of the addend
  frame_count
};

// The members of one operation's family that have given a wrong answer.
class Kills {
 public:
  Kills(Format format, bool shows_flags)
      : format_(format), shows_flags_(shows_flags), dead_(frame_count, std::vector<std::bitset<128>>(shifts())) {}

  const Format& format() const { return format_; }
  int shifts() const { return 2 * format_.p + 3; }
  bool is_dead(Frame frame, int shift, int bit) const { return dead_[frame][shift][bit]; }

  // The dead members that are alive in `other`.
  std::vector<std::string> beyond(const Kills& other) const {
    std::vector<std::string> names;
    for (int frame = 0; frame < frame_count; ++frame) {
      for (int shift = 0; shift < shifts(); ++shift) {
        for (int bit = 0; bit < 128; ++bit) {
          if (!dead_[frame][shift][bit] || other.dead_[frame][shift][bit]) continue;
          names.push_back(fmt::format("frame {} shift {} bit {}", frame, shift, bit));
        }
      }
    }
    return names;
  }

  // Each of these gives a result to every member, and returns whether a living one gets it wrong. If `kills`, it dies.

  // `slack` counts the zeros before the first 1: in the raw product, and then also in the stored one.
  bool product(const Exact& x, int slack, int zeros, Rounding mode, bool kills = true) {
    const int shift = format_.shift_at(x.exponent());
    const int width = 2 * format_.p;
    const int raw_shift = format_.shift_at(x.exponent() + slack - 1);
    const int stored_shift = format_.shift_at(x.exponent() + slack + zeros - 1);
    return lose_bits(x, mode, kills,
                     {{normalised, shift, 0, width},
                      {raw_bit, shift, slack, width},
                      {raw, raw_shift, slack, width},
                      {stored_bit, shift, slack + zeros, width},
                      {stored, stored_shift, slack + zeros, width}});
  }

  // A quotient that does not end has one more 1 below the bits that members lose.
  bool quotient(const Exact& x, int slack, Rounding mode, bool kills = true) {
    const int shift = format_.shift_at(x.exponent());
    const int width = 2 * format_.p;
    const int raw_shift = format_.shift_at(x.exponent() + slack);
    return lose_bits(x, mode, kills,
                     {{normalised, shift, 0, width}, {raw_bit, shift, slack, width}, {raw, raw_shift, slack, width}});
  }

  bool sum(const Exact& x, Rounding mode, bool kills = true) {
    return lose_bits(x, mode, kills, {{normalised, format_.shift_at(x.exponent()), 0, 3 * format_.p + 4}});
  }

  void multiply(const Operand& a, const Operand& b, Rounding mode) {
    const Exact x = times(a, b);
    product(x, 2 * format_.p - length_of(x.digits), a.zeros + b.zeros, mode);
  }

  void divide(const Operand& a, const Operand& b, Rounding mode) {
    const int places = 2 * format_.p;
    const Word dividend = a.digits << places;
    const Word digits = dividend / b.digits << 1 | (dividend % b.digits != 0 ? 1 : 0);
    quotient({digits, a.scale - b.scale - places - 1, a.negative != b.negative}, a.digits < b.digits ? 1 : 0, mode);
  }

  // Besides the members that lose a bit of the sum, there are those that lose one of a term.
  void multiply_add(const Operand& a, const Operand& b, const Operand& c, Rounding mode) {
    const Exact ab = times(a, b);
    if (c.digits != 0 && std::max(ab.exponent(), c.exponent()) - std::min(ab.scale, c.scale) > 124) return;
    const Exact x = plus(ab, c);
    if (x.digits == 0 || x.exponent() >= format_.highest()) return;
    sum(x, mode);
    const auto lose = [&](Frame frame, int shift, const Exact& term, const Exact& other) {
      for (int place = 0; shift >= 0 && shift < shifts() && term.digits >> place != 0; ++place) {
        if (dead_[frame][shift][place] || (term.digits & bit_at(place)) == 0) continue;
        dead_[frame][shift][place] = differ(x, plus(term.without(place), other), mode);
      }
    };
    lose(raw_bit, format_.shift_at(x.exponent()), ab, c);
    if (c.digits == 0) return;
    const int distance = c.exponent() - a.exponent() - b.exponent();
    lose(product_alignment, distance, ab, c);
    lose(addend_alignment, -distance, c, ab);
  }

 private:
  // The members of one frame and shift. The result's first 1 is their bit number `first`.
  struct Row {
    Frame frame;
    int shift;
    int first;
    int width;
  };

  static Exact times(const Exact& a, const Exact& b) {
    return {a.digits * b.digits, a.scale + b.scale, a.negative != b.negative};
  }

  static Exact plus(const Exact& a, const Exact& b) {
    if (a.digits == 0 || b.digits == 0) return a.digits == 0 ? b : a;
    const int scale = std::min(a.scale, b.scale);
    const Word x = a.digits << (a.scale - scale);
    const Word y = b.digits << (b.scale - scale);
    if (a.negative == b.negative) return {x + y, scale, a.negative};
    return {std::max(x, y) - std::min(x, y), scale, x > y ? a.negative : b.negative};
  }

  bool differ(const Exact& right, const Exact& wrong, Rounding mode) const {
    const auto [value, inexact] = format_.round(right, mode);
    const auto [other_value, other_inexact] = format_.round(wrong, mode);
    return value != other_value || (shows_flags_ && inexact != other_inexact);
  }

  bool lose_bits(const Exact& x, Rounding mode, bool kills, std::initializer_list<Row> rows) {
    if (x.exponent() >= format_.highest()) return false;
    const int length = length_of(x.digits);
    bool any = false;
    for (Word rest = x.digits; rest != 0; rest &= rest - 1) {
      const int place = length_of(rest & -rest) - 1;
      // A sticky bit is missed only if it is the only one, and so the last.
      if (rest != x.digits && place < length - format_.p - 1) continue;
      for (const Row& row : rows) {
        const int bit = row.first + length - 1 - place;
        if (row.shift >= shifts() || bit >= row.width || dead_[row.frame][row.shift][bit]) continue;
        if (!differ(x, x.without(place), mode)) break;
        any = true;
        dead_[row.frame][row.shift][bit] = kills;
      }
    }
    return any;
  }

  Format format_;
  bool shows_flags_;
  std::vector<std::vector<std::bitset<128>>> dead_;  // by frame, shift and bit
};

}  // namespace fpusim::testbench::lost_bit
