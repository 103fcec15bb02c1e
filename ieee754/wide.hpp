// Unsigned integers wider than a register.
#pragma once

#include <algorithm>
#include <cstdint>
#include <type_traits>

namespace fpusim::ieee754 {

using Uint128 = unsigned __int128;

template <class Word>
inline constexpr int bits_in = sizeof(Word) * 8;

template <class T>
concept BuiltIn = std::is_integral_v<T> || std::is_same_v<T, Uint128> || std::is_same_v<T, __int128>;

// Two halves that behave as one built-in unsigned integer. A shift count must be less than the width.
template <class Half>
struct Wide {
  static constexpr int half_width = bits_in<Half>;
  static constexpr bool of_built_ins = BuiltIn<Half>;
  Half low{};
  Half high{};

  constexpr Wide() = default;
  constexpr Wide(const Half& high_half, const Half& low_half) : low(low_half), high(high_half) {}
  template <BuiltIn Small>
  constexpr Wide(Small value) : low(static_cast<Half>(value)) {
    if constexpr (sizeof(Small) > sizeof(Half)) high = static_cast<Half>(value >> half_width);
  }
  template <class Other>
  constexpr explicit Wide(const Wide<Other>& other) {
    if constexpr (sizeof(Other) < sizeof(Half)) {
      low = Half(other);
    } else if constexpr (sizeof(Other) == sizeof(Half)) {
      *this = {Half(other.high), Half(other.low)};
    } else {
      *this = Wide(other.low);
    }
  }
  template <BuiltIn Small>
  requires(!std::is_same_v<Small, bool>) constexpr explicit operator Small() const {
    if constexpr (sizeof(Small) > sizeof(Half)) {
      return static_cast<Small>(Uint128{high} << half_width | low);
    } else {
      return static_cast<Small>(low);
    }
  }

  // a + b + carry, or a - b - carry; `carry` becomes the carry out.
  template <bool Subtract, class Word>
  static constexpr Word chain(const Word& a, const Word& b, unsigned char& carry) {
    if constexpr (!BuiltIn<Word>) {
      const auto lower = chain<Subtract>(a.low, b.low, carry);
      return {chain<Subtract>(a.high, b.high, carry), lower};
    } else if constexpr (bits_in<Word> > 64) {
      return static_cast<Word>(chain<Subtract, Wide<std::uint64_t>>(a, b, carry));
    } else {
#if defined __x86_64__ && !defined __clang__
      if (!std::is_constant_evaluated()) {
        unsigned long long result = 0;
        carry = Subtract ? __builtin_ia32_sbb_u64(carry, a, b, &result)
                         : __builtin_ia32_addcarryx_u64(carry, a, b, &result);
        return result;
      }
#endif
      const Uint128 result = Subtract ? Uint128{a} - b - carry : Uint128{a} + b + carry;
      carry = result >> bits_in<Word> != 0;
      return static_cast<Word>(result);
    }
  }

  friend constexpr Wide operator+(const Wide& a, const Wide& b) {
    if constexpr (of_built_ins) {
      const Half sum = a.low + b.low;
      return {a.high + b.high + (sum < a.low), sum};
    } else {
      unsigned char carry = 0;
      return chain<false>(a, b, carry);
    }
  }
  friend constexpr Wide operator-(const Wide& a, const Wide& b) {
    if constexpr (of_built_ins) {
      return {a.high - b.high - (a.low < b.low), a.low - b.low};
    } else {
      unsigned char borrow = 0;
      return chain<true>(a, b, borrow);
    }
  }
  friend constexpr bool operator==(const Wide& a, const Wide& b) {
    return ((a.low ^ b.low) | (a.high ^ b.high)) == 0;
  }
  friend constexpr bool operator<(const Wide& a, const Wide& b) {
    if constexpr (half_width == 64) return static_cast<Uint128>(a) < static_cast<Uint128>(b);
    const bool high_less = a.high < b.high;
    const bool high_equal = a.high == b.high;
    return high_less | (high_equal & (a.low < b.low));
  }
  friend constexpr bool operator>(const Wide& a, const Wide& b) {
    return b < a;
  }
  friend constexpr bool operator<=(const Wide& a, const Wide& b) {
    return !(b < a);
  }
  friend constexpr bool operator>=(const Wide& a, const Wide& b) {
    return !(a < b);
  }
  friend constexpr Wide operator~(const Wide& a) {
    return {~a.high, ~a.low};
  }
  friend constexpr Wide operator&(const Wide& a, const Wide& b) {
    return {a.high & b.high, a.low & b.low};
  }
  friend constexpr Wide operator|(const Wide& a, const Wide& b) {
    return {a.high | b.high, a.low | b.low};
  }
  friend constexpr Wide operator^(const Wide& a, const Wide& b) {
    return {a.high ^ b.high, a.low ^ b.low};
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

// The narrowest type of at least Width bits.
template <int Width>
using Unsigned = decltype(narrowest_unsigned<Width>());

// The same, to compute in. Compilers see that one half of a Wide is constant, as they seldom do in a Uint128.
template <int Width>
using WordFor = std::conditional_t<std::is_same_v<Unsigned<Width>, Uint128>, Wide<std::uint64_t>, Unsigned<Width>>;

using Uint256 = Unsigned<256>;
using Uint512 = Unsigned<512>;

}  // namespace fpusim::ieee754
