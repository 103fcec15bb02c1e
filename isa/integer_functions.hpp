// What the integer instructions compute. Each function takes two unsigned values of one width, 32 or 64 bits.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <type_traits>

namespace fpusim::isa::integer {

template <class U>
inline constexpr int width = 8 * sizeof(U);

template <class U>
constexpr auto as_signed(U a) {
  return static_cast<std::make_signed_t<U>>(a);
}

// A shift amount or a bit number.
template <class U>
constexpr int position(U b) {
  return static_cast<int>(b % width<U>);
}

template <class U>
constexpr U bit(U b) {
  return U{1} << position(b);
}

template <class U>
constexpr U low_word(U a) {
  return static_cast<std::uint32_t>(a);
}

template <class U, class A, class B>
constexpr U high_product(A a, B b) {
  return static_cast<U>(static_cast<unsigned __int128>(a) * static_cast<unsigned __int128>(b) >> width<U>);
}

inline constexpr auto second = [](auto /*a*/, auto b) { return b; };
inline constexpr auto and_not = [](auto a, auto b) { return a & ~b; };
inline constexpr auto or_not = [](auto a, auto b) { return a | ~b; };
inline constexpr auto xor_not = [](auto a, auto b) { return a ^ ~b; };

inline constexpr auto less_signed = [](auto a, auto b) { return as_signed(a) < as_signed(b); };
inline constexpr auto at_least_signed = [](auto a, auto b) { return as_signed(a) >= as_signed(b); };
inline constexpr auto min_signed = [](auto a, auto b) { return less_signed(a, b) ? a : b; };
inline constexpr auto max_signed = [](auto a, auto b) { return less_signed(a, b) ? b : a; };
inline constexpr auto min_unsigned = [](auto a, auto b) { return std::min(a, b); };
inline constexpr auto max_unsigned = [](auto a, auto b) { return std::max(a, b); };

inline constexpr auto shift_left = [](auto a, auto b) { return a << position(b); };
inline constexpr auto shift_right = [](auto a, auto b) { return a >> position(b); };
inline constexpr auto shift_right_signed = [](auto a, auto b) { return as_signed(a) >> position(b); };
inline constexpr auto shift_word_left = [](auto a, auto b) { return low_word(a) << position(b); };
inline constexpr auto rotate_left = [](auto a, auto b) { return std::rotl(a, position(b)); };
inline constexpr auto rotate_right = [](auto a, auto b) { return std::rotr(a, position(b)); };

template <int shift>
struct ShiftAdd {
  constexpr auto operator()(auto a, auto b) const { return (a << shift) + b; }
};
template <int shift>
struct ShiftWordAdd {
  constexpr auto operator()(auto a, auto b) const { return (low_word(a) << shift) + b; }
};

inline constexpr auto multiply_high = []<class U>(U a, U b) { return high_product<U>(as_signed(a), as_signed(b)); };
inline constexpr auto multiply_high_mixed = []<class U>(U a, U b) { return high_product<U>(as_signed(a), b); };
inline constexpr auto multiply_high_unsigned = []<class U>(U a, U b) { return high_product<U>(a, b); };

// Division by -1 is set apart because the host traps on the one quotient that overflows.
inline constexpr auto divide_signed = []<class U>(U a, U b) -> U {
  if (b == 0) return ~U{0};
  return as_signed(b) == -1 ? -a : as_signed(a) / as_signed(b);
};
inline constexpr auto remainder_signed = []<class U>(U a, U b) -> U {
  if (b == 0) return a;
  return as_signed(b) == -1 ? 0 : as_signed(a) % as_signed(b);
};
inline constexpr auto divide_unsigned = []<class U>(U a, U b) { return b == 0 ? ~U{0} : a / b; };
inline constexpr auto remainder_unsigned = [](auto a, auto b) { return b == 0 ? a : a % b; };

template <class U>
constexpr unsigned __int128 carryless_product(U a, U b) {
  unsigned __int128 product = 0;
  for (; b != 0; b &= b - 1) product ^= static_cast<unsigned __int128>(a) << std::countr_zero(b);
  return product;
}

inline constexpr auto carryless_low = []<class U>(U a, U b) { return carryless_product(a, b); };
inline constexpr auto carryless_high = []<class U>(U a, U b) { return carryless_product(a, b) >> width<U>; };
inline constexpr auto carryless_reversed = []<class U>(U a, U b) { return carryless_product(a, b) >> (width<U> - 1); };

inline constexpr auto zero = [](auto /*a*/, auto /*b*/) { return std::uint64_t{0}; };
inline constexpr auto zero_if_zero = [](auto a, auto b) { return b == 0 ? 0 : a; };
inline constexpr auto zero_if_nonzero = [](auto a, auto b) { return b != 0 ? 0 : a; };

inline constexpr auto clear_bit = [](auto a, auto b) { return a & ~bit(b); };
inline constexpr auto set_bit = [](auto a, auto b) { return a | bit(b); };
inline constexpr auto invert_bit = [](auto a, auto b) { return a ^ bit(b); };
inline constexpr auto extract_bit = [](auto a, auto b) { return (a & bit(b)) != 0; };

inline constexpr auto leading_zeros = [](auto a, auto /*b*/) { return std::countl_zero(a); };
inline constexpr auto trailing_zeros = [](auto a, auto /*b*/) { return std::countr_zero(a); };
inline constexpr auto count_ones = [](auto a, auto /*b*/) { return std::popcount(a); };
inline constexpr auto extend_byte = [](auto a, auto /*b*/) { return std::int64_t{static_cast<std::int8_t>(a)}; };
inline constexpr auto extend_half = [](auto a, auto /*b*/) { return static_cast<std::int16_t>(a); };
inline constexpr auto low_half = [](auto a, auto /*b*/) { return static_cast<std::uint16_t>(a); };
inline constexpr auto reverse_bytes = []<class U>(U a, U /*b*/) { return __builtin_bswap64(a) >> (64 - width<U>); };
inline constexpr auto fill_nonzero_bytes = []<class U>(U a, U /*b*/) {
  U filled = 0;
  for (U byte = 0xff; byte != 0; byte <<= 8) filled |= (a & byte) != 0 ? byte : 0;
  return filled;
};

}  // namespace fpusim::isa::integer
