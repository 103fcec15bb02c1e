// Unsigned integers of 8 to 1024 bits behind one set of functions, so that the arithmetic is written once.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>

namespace fpusim::ieee754 {

using Uint128 = unsigned __int128;

template <class Word>
inline constexpr int bits_in = sizeof(Word) * 8;

// Two halves that behave as one built-in unsigned integer. A shift count must be less than the width.
template <class Half>
struct Wide {
  static constexpr int half_width = bits_in<Half>;
  Half low{};
  Half high{};

  constexpr Wide() = default;
  constexpr Wide(Uint128 value) : low(value) {}
  constexpr Wide(const Half& high_half, const Half& low_half) : low(low_half), high(high_half) {}
  template <class Other>
  constexpr explicit Wide(const Wide<Other>& other) {
    if constexpr (sizeof(Other) < sizeof(Half)) {
      low = Half(other);
    } else {
      *this = Wide(other.low);
    }
  }
  template <class Small>
  requires(std::is_integral_v<Small> || std::is_same_v<Small, Uint128>) &&
      (!std::is_same_v<Small, bool>)constexpr explicit operator Small() const {
    return static_cast<Small>(low);
  }

  friend constexpr bool operator==(const Wide& a, const Wide& b) { return a.low == b.low && a.high == b.high; }
  friend constexpr bool operator<(const Wide& a, const Wide& b) {
    return a.high == b.high ? a.low < b.low : a.high < b.high;
  }
  friend constexpr bool operator>(const Wide& a, const Wide& b) { return b < a; }
  friend constexpr bool operator<=(const Wide& a, const Wide& b) { return !(b < a); }
  friend constexpr bool operator>=(const Wide& a, const Wide& b) { return !(a < b); }
  friend constexpr Wide operator~(const Wide& a) { return {~a.high, ~a.low}; }
  friend constexpr Wide operator&(const Wide& a, const Wide& b) { return {a.high & b.high, a.low & b.low}; }
  friend constexpr Wide operator|(const Wide& a, const Wide& b) { return {a.high | b.high, a.low | b.low}; }
  friend constexpr Wide operator^(const Wide& a, const Wide& b) { return {a.high ^ b.high, a.low ^ b.low}; }
  friend constexpr Wide operator+(const Wide& a, const Wide& b) {
    const Half sum = a.low + b.low;
    return {a.high + b.high + Half(sum < a.low), sum};
  }
  friend constexpr Wide operator-(const Wide& a, const Wide& b) {
    return {a.high - b.high - Half(a.low < b.low), a.low - b.low};
  }
  friend constexpr Wide operator<<(const Wide& a, int count) {
    if (count >= half_width) return {a.low << (count - half_width), Half{}};
    return {a.high << count | a.low >> 1 >> (half_width - 1 - count), a.low << count};
  }
  friend constexpr Wide operator>>(const Wide& a, int count) {
    if (count >= half_width) return {Half{}, a.high >> (count - half_width)};
    return {a.high >> count, a.low >> count | a.high << 1 << (half_width - 1 - count)};
  }
};

using Uint256 = Wide<Uint128>;
using Uint512 = Wide<Uint256>;

namespace core {

template <int Width>
constexpr auto narrowest_unsigned() {
  if constexpr (Width <= 8) {
    return std::uint8_t{};
  } else if constexpr (Width <= 16) {
    return std::uint16_t{};
  } else if constexpr (Width <= 32) {
    return std::uint32_t{};
  } else if constexpr (Width <= 64) {
    return std::uint64_t{};
  } else if constexpr (Width <= 128) {
    return Uint128{};
  } else {
    return Wide<decltype(narrowest_unsigned<(Width + 1) / 2>())>{};
  }
}

}  // namespace core

// The narrowest type of at least Width bits.
template <int Width>
using Unsigned = decltype(core::narrowest_unsigned<Width>());
template <class Word>
using Double = Unsigned<bits_in<Word> * 2>;
template <class Word>
using Half = Unsigned<bits_in<Word> / 2>;

template <class Word>
constexpr Word bit(int position) {
  return static_cast<Word>(Word(1) << position);
}

template <class Word>
constexpr Word low_bits(int count) {
  return static_cast<Word>(bit<Word>(count) - Word(1));
}

template <class Word>
constexpr Half<Word> high_half(const Word& x) {
  if constexpr (std::is_class_v<Word>) {
    return x.high;
  } else {
    return static_cast<Half<Word>>(x >> bits_in<Word> / 2);
  }
}

template <class Word>
constexpr Half<Word> low_half(const Word& x) {
  if constexpr (std::is_class_v<Word>) {
    return x.low;
  } else {
    return static_cast<Half<Word>>(x);
  }
}

template <class Word>
constexpr Double<Word> join(const Word& high, const Word& low) {
  if constexpr (std::is_class_v<Double<Word>>) {
    return {high, low};
  } else {
    return static_cast<Double<Word>>(Double<Word>{high} << bits_in<Word> | low);
  }
}

// x must not be zero.
template <class Word>
constexpr int leading_zeros(const Word& x) {
  if constexpr (bits_in<Word> <= 64) {
    return __builtin_clzll(x) - (64 - bits_in<Word>);
  } else {
    return high_half(x) != 0 ? leading_zeros(high_half(x)) : bits_in<Word> / 2 + leading_zeros(low_half(x));
  }
}

template <class Word>
constexpr bool top_bit(const Word& x) {
  if constexpr (bits_in<Word> <= 64) {
    return (x >> (bits_in<Word> - 1)) != 0;
  } else {
    return top_bit(high_half(x));
  }
}

template <class Word>
constexpr bool is_odd(const Word& x) {
  return (static_cast<unsigned>(x) & 1) != 0;
}

// All ones or all zeros: a choice made with a mask costs no mispredicted branch.
template <class Word>
constexpr Word mask_if(bool condition) {
  if constexpr (std::is_class_v<Word>) {
    return join(mask_if<Half<Word>>(condition), mask_if<Half<Word>>(condition));
  } else {
    return static_cast<Word>(-static_cast<std::int64_t>(condition));
  }
}

template <class Word>
constexpr Word negate_if(bool condition, const Word& x) {
  return (x ^ mask_if<Word>(condition)) - mask_if<Word>(condition);
}

// Shifts by any count from zero up, and sets the lowest bit if a one is lost.
template <class Word>
constexpr Word shift_right_sticky(const Word& x, int count) {
  count = std::min(count, bits_in<Word> - 1);
  const Word kept = x >> count;
  return kept | Word((kept << count) != x);
}

// The same leading bits in another width; the lowest is set if a one is lost.
template <class To, class From>
constexpr To resize_sticky(const From& x) {
  if constexpr (bits_in<To> >= bits_in<From>) {
    return To(x) << (bits_in<To> - bits_in<From>);
  } else {
    return resize_sticky<To>(high_half(x)) | To(low_half(x) != 0);
  }
}

template <class Word>
constexpr Double<Word> multiply_wide(const Word& a, const Word& b) {
  if constexpr (bits_in<Word> <= 64) {
    return Double<Word>{a} * b;
  } else {
    // A product of halves has room for two more halves, so none of these sums carries.
    const Word low = multiply_wide(low_half(a), low_half(b));
    const Word left = multiply_wide(high_half(a), low_half(b)) + Word(high_half(low));
    const Word right = multiply_wide(low_half(a), high_half(b)) + Word(low_half(left));
    const Word high = multiply_wide(high_half(a), high_half(b)) + Word(high_half(left)) + Word(high_half(right));
    return join(high, join(low_half(right), low_half(low)));
  }
}

template <class Word>
struct Division {
  Word quotient;
  Word remainder;
};

// The divisor's top bit must be set, and the quotient must fit.
template <class Word>
inline Division<Word> divide_wide(const Double<Word>& dividend, const Word& divisor) {
  if constexpr (bits_in<Word> <= 64) {
#ifdef __x86_64__
    if constexpr (bits_in<Word> >= 32) {  // the compiler cannot know that the quotient fits
      Division<Word> result{low_half(dividend), high_half(dividend)};
      asm volatile("div %2" : "+a"(result.quotient), "+d"(result.remainder) : "r"(divisor) : "cc");
      return result;
    }
#endif
    return {static_cast<Word>(dividend / divisor), static_cast<Word>(dividend % divisor)};
  } else {
    // Long division with half-words for digits. A digit guessed from the leading halves is at most two too large.
    using Digit = Half<Word>;
    Word remainder = high_half(dividend);
    const auto next_digit = [&](const Digit& brought_down) {
      Digit digit = ~Digit{};
      Word partial;
      if (high_half(remainder) < high_half(divisor)) [[likely]] {
        const Division<Digit> guess = divide_wide<Digit>(remainder, high_half(divisor));
        digit = guess.quotient;
        partial = Word(guess.remainder);
      } else {
        partial = Word(low_half(remainder)) + Word(high_half(divisor));
      }
      const Word have = join(low_half(partial), brought_down);
      const Word owed = multiply_wide(digit, low_half(divisor));
      const bool over = (high_half(partial) == 0) & (have < owed);
      const bool twice_over = over & (owed - have > divisor);
      remainder = have - owed + (divisor & mask_if<Word>(over)) + (divisor & mask_if<Word>(twice_over));
      return digit - Digit(over) - Digit(twice_over);
    };
    const Digit high = next_digit(high_half(low_half(dividend)));
    const Digit low = next_digit(low_half(low_half(dividend)));
    return {join(high, low), remainder};
  }
}

namespace core {

// For each leading byte of a 16-bit number, the integer nearest the root of the middle of its range.
inline constexpr auto root_seeds = [] {
  std::array<std::uint8_t, 256> seeds{};
  for (int leading = 0, root = 0; leading < 256; ++leading) {
    while (root < 255 && root * (root + 1) < leading * 256 + 128) ++root;
    seeds[leading] = static_cast<std::uint8_t>(root);
  }
  return seeds;
}();

}  // namespace core

// The square root, rounded down or up, of a number with a one in its top two bits. A Newton step doubles the bits.
template <class Word>
inline Half<Word> approximate_root(const Word& x) {
  using Root = Half<Word>;
  if constexpr (bits_in<Word> == 16) {
    return core::root_seeds[x >> 8];
  } else {
    const Root guess = join(approximate_root(high_half(x)), Half<Root>{});
    const auto root = static_cast<Root>((guess >> 1) + divide_wide<Root>(x >> 1, guess).quotient);
    return static_cast<Root>(root - Root(root == 0));  // rounding up may just overflow
  }
}

}  // namespace fpusim::ieee754
