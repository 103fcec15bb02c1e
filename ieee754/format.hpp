// Binary floating-point formats. Two widths define one; all else is derived.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "ieee754/integers.hpp"

namespace fpusim::ieee754 {

enum class Encoding : std::uint8_t {
  ieee,
  x87,          // the leading significand bit is stored
  no_infinity,  // the top exponent holds numbers too, and all ones is the only NaN
};

// A format as a value, which may be chosen at run time.
struct Format {
  int exponent_width = 0;
  int precision = 0;  // with the leading bit
  Encoding encoding = Encoding::ieee;
  bool saturates = false;  // a result that would be infinite is the largest finite number

  constexpr int fraction_width() const { return precision - 1; }
  constexpr int exponent_position() const { return fraction_width() + (encoding == Encoding::x87 ? 1 : 0); }
  constexpr int width() const { return 1 + exponent_width + exponent_position(); }
  constexpr int bias() const { return (1 << (exponent_width - 1)) - 1; }
  constexpr int top_exponent_field() const { return (1 << exponent_width) - 1; }
  constexpr bool has_infinity() const { return encoding != Encoding::no_infinity; }
  constexpr int min_exponent() const { return 1 - bias(); }
  constexpr int max_exponent() const { return bias() + (has_infinity() ? 0 : 1); }
  // Below the precision lie a round bit and a sticky bit, which an addition may move up by two places.
  constexpr int working_width() const { return std::max({width(), precision + 4, 32}); }
  bool operator==(const Format&) const = default;
};

// An encoding of any format, or an integer, in the low bits.
using AnyBits = Uint512;
using Bits = AnyBits;  // its name in fpusim 0.1.0

inline constexpr int max_exponent_width = 23;  // that of binary512
inline constexpr int max_width = bits_in<AnyBits>;

// An exponent, or a change of one, may be clamped to this: past it, all numbers round alike in every format.
inline constexpr int beyond_any_range = 4 << max_exponent_width;

constexpr bool is_supported(const Format& format) {
  return format.exponent_width >= 2 && format.exponent_width <= max_exponent_width && format.precision >= 2 &&
         format.precision <= max_width && format.working_width() <= max_width;
}

// A format as a type, so that its widths are constants. Objects of it name the format in calls, and convert to Format.
template <Format Value>
struct Fixed {
  static_assert(is_supported(Value));
  using Storage = Unsigned<Value.width()>;
  using Bits = Storage;  // its name in fpusim 0.1.0
  using Word = WordFor<Value.working_width()>;
  static constexpr Format format = Value;

  constexpr operator Format() const { return Value; }
};

// Stands in for Fixed when only a bound on the working width is known at compile time.
template <class WordType>
struct Dynamic {
  using Storage = WordType;
  using Bits = Storage;  // its name in fpusim 0.1.0
  using Word = WordType;
  Format format;
};

template <class F>
using BitsOf = typename F::Storage;
template <class F>
using WordOf = typename F::Word;

using Binary16 = Fixed<Format{5, 11}>;
using Binary32 = Fixed<Format{8, 24}>;
using Binary64 = Fixed<Format{11, 53}>;
using Binary128 = Fixed<Format{15, 113}>;
using Bfloat16 = Fixed<Format{8, 8}>;
using Extended80 = Fixed<Format{15, 64, Encoding::x87}>;

inline constexpr Binary16 binary16;
inline constexpr Binary32 binary32;
inline constexpr Binary64 binary64;
inline constexpr Binary128 binary128;
inline constexpr Bfloat16 bfloat16;
inline constexpr Extended80 extended80;
inline constexpr Fixed<Format{19, 237}> binary256;
inline constexpr Fixed<Format{8, 11}> tf32;
inline constexpr Fixed<Format{4, 4, Encoding::no_infinity}> ocp_e4m3;
inline constexpr Fixed<Format{4, 4, Encoding::no_infinity, true}> ocp_e4m3_sat;
inline constexpr Fixed<Format{5, 3}> ocp_e5m2;
inline constexpr Fixed<Format{5, 3, Encoding::ieee, true}> ocp_e5m2_sat;

struct NamedFormat {
  std::string_view name;
  Format format;
};

std::span<const NamedFormat> named_formats();

// f16, f32, f64, f128, f160 and so on to f512, bf16, tf32, extF80, ocp_e4m3, ocp_e5m2, the last two with _sat, or eXmY.
std::optional<Format> parse_format(std::string_view name);

std::string name_of(const Format& format);

}  // namespace fpusim::ieee754
