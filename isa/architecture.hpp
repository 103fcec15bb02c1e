// Which RISC-V a hart and its FPU implement.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string_view>

namespace fpusim::isa {

// A register's contents, wide enough for Q.
using Value = unsigned __int128;

// The first four are the values of an instruction's fmt field.
enum class FpFormat : std::uint8_t { f32, f64, f16, f128, bf16 };
inline constexpr int fp_format_count = 5;

struct FpFormatInfo {
  std::string_view name;
  int exponent_width;
  int precision;

  constexpr int width() const { return exponent_width + precision; }
};

inline constexpr std::array<FpFormatInfo, fp_format_count> fp_formats{
    {{"f32", 8, 24}, {"f64", 11, 53}, {"f16", 5, 11}, {"f128", 15, 113}, {"bf16", 8, 8}}};

constexpr const FpFormatInfo& info(FpFormat format) {
  return fp_formats[static_cast<int>(format)];
}

// Of Zicbom and Zicboz, whatever the lines of the design's caches: RVA23 requires this size.
inline constexpr int cache_block_bytes = 64;

// F or Zfinx is always present, and so are Zbc and every scalar integer extension that RVA23 requires.
struct Architecture {
  int xlen = 64;
  bool d = true;
  bool q = false;
  bool zfh = true;
  bool zfhmin = true;  // set whenever zfh is
  bool zfa = true;
  bool zfbfmin = true;
  // Arithmetic and conversions read a subnormal operand as zero, and turn a result that is tiny after rounding into
  // a zero of its sign, with underflow and inexact. Comparisons, minimum, maximum, class, sign and moves do neither.
  bool flush_subnormals = false;
  // FP values are in the integer registers. Then d, zfh and zfhmin stand for Zdinx, Zhinx and Zhinxmin, and there is no
  // Q, Zfa or Zfbfmin. See isa/zfinx.hpp.
  bool zfinx = false;
  bool zcmp = false;  // in place of the compressed loads and stores of D

  constexpr int flen() const { return q ? 128 : (d ? 64 : 32); }
  auto operator<=>(const Architecture&) const = default;  // NOLINT(modernize-use-nullptr): it sees a 0 here
};

}  // namespace fpusim::isa
