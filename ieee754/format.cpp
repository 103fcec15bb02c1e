#include "ieee754/format.hpp"

#include <charconv>

namespace fpusim::ieee754 {
namespace {

constexpr auto format_names = std::to_array<NamedFormat>({
    {"f16", binary16},
    {"f32", binary32},
    {"f64", binary64},
    {"extF80", extended80},
    {"f128", binary128},
    {"f256", binary256},
    {"bf16", bfloat16},
    {"tf32", tf32},
    {"ocp_e4m3", ocp_e4m3},
    {"ocp_e5m2", ocp_e5m2},
    {"ocp_e4m3_sat", ocp_e4m3_sat},
    {"ocp_e5m2_sat", ocp_e5m2_sat},
});

// From 128 bits up, in steps of 32, the standard gives the exponent round(4 log2 width) - 13 bits.
std::optional<Format> wide_interchange_format(int width) {
  if (width < 128 || width > max_width || width % 32 != 0) return std::nullopt;
  Uint128 eighth_power = 1;
  for (int factor = 0; factor < 8; ++factor) eighth_power *= width;
  const int exponent_width = (bits_in<Uint128> - leading_zeros(eighth_power)) / 2 - 13;
  return Format{exponent_width, width - exponent_width};
}

// Takes a letter and a width from the front of `text`. Gives 0, which no width is, if they are not there.
int take_width(std::string_view& text, char letter) {
  if (text.size() < 2 || text[0] != letter || text[1] == '0') return 0;
  std::uint16_t width = 0;
  text.remove_prefix(std::from_chars(text.data() + 1, text.data() + text.size(), width).ptr - text.data());
  return width;
}

}  // namespace

std::span<const NamedFormat> named_formats() {
  return format_names;
}

std::optional<Format> parse_format(std::string_view name) {
  for (const NamedFormat& row : format_names) {
    if (row.name == name) return row.format;
  }
  if (name.starts_with('f')) {
    const int width = take_width(name, 'f');
    return name.empty() ? wide_interchange_format(width) : std::nullopt;
  }
  const int exponent_width = take_width(name, 'e');
  const Format format{exponent_width, take_width(name, 'm') + 1};
  return name.empty() && is_supported(format) ? std::optional(format) : std::nullopt;
}

std::string name_of(const Format& format) {
  for (const NamedFormat& row : format_names) {
    if (row.format == format) return std::string(row.name);
  }
  if (wide_interchange_format(format.width()) == format) return 'f' + std::to_string(format.width());
  return 'e' + std::to_string(format.exponent_width) + 'm' + std::to_string(format.fraction_width());
}

}  // namespace fpusim::ieee754
