// Decimal floating-point formats. The width defines one; all else is derived, as in the standard's table 3.6.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace fpusim::ieee754::decimal {

enum class Encoding : std::uint8_t {
  bid,  // the coefficient is a binary integer
  dpd,  // densely packed decimal: three digits in each declet of ten bits
};

struct Format {
  int width = 0;  // 32, 64 or 128
  Encoding encoding = Encoding::bid;

  constexpr int precision() const { return 9 * width / 32 - 2; }
  constexpr int exponent_width() const { return width / 16 + 6; }
  constexpr int trailing_width() const { return 15 * width / 16 - 10; }
  // Of a normal number's first digit.
  constexpr int max_exponent() const { return 3 << (width / 16 + 3); }
  constexpr int min_exponent() const { return 1 - max_exponent(); }
  // Of a coefficient's last digit.
  constexpr int max_quantum() const { return max_exponent() - precision() + 1; }
  constexpr int min_quantum() const { return min_exponent() - precision() + 1; }
  bool operator==(const Format&) const = default;
};

inline constexpr Format decimal32{32};
inline constexpr Format decimal64{64};
inline constexpr Format decimal128{128};
inline constexpr Format decimal32_dpd{32, Encoding::dpd};
inline constexpr Format decimal64_dpd{64, Encoding::dpd};
inline constexpr Format decimal128_dpd{128, Encoding::dpd};

inline constexpr std::array formats{decimal32, decimal64, decimal128, decimal32_dpd, decimal64_dpd, decimal128_dpd};

constexpr Format in_other_encoding(const Format& format) {
  return {format.width, format.encoding == Encoding::bid ? Encoding::dpd : Encoding::bid};
}

// d32, d64 and d128 are in BID; d32_dpd, d64_dpd and d128_dpd in DPD.
std::optional<Format> parse_format(std::string_view name);
std::string name_of(const Format& format);

}  // namespace fpusim::ieee754::decimal
