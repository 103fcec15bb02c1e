#include "testbench/vectors/names.hpp"

#include <fmt/format.h>

#include "ieee754/recommended/elementary/elementary.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::testbench {
namespace {

// Indexed by Rounding.
constexpr std::array<std::string_view, 6> short_modes{"rne", "rtz", "rdn", "rup", "rmm", "rod"};
constexpr std::array<std::string_view, 6> testfloat_modes{"-rnear_even", "-rminMag",      "-rmin",
                                                          "-rmax",       "-rnear_maxMag", "-rodd"};

}  // namespace

ieee754::Operation operation_named(std::string_view name) {
  if (auto operation = ieee754::elementary::parse(name)) return std::move(*operation);
  throw InputError(
      fmt::format("unknown operation '{}'{}\nNames are TestFloat's, such as f64_mulAdd or f32_to_i32; "
                  "`fpusim calc --list` shows the rest.",
                  printable(name), did_you_mean(name, ieee754::elementary::known_names())));
}

ieee754::Rounding rounding_named(std::string_view name) {
  for (std::size_t i = 0; i < short_modes.size(); ++i) {
    const std::string_view option = testfloat_modes[i];
    if (name == short_modes[i] || name == option || name == option.substr(1) || name == option.substr(2)) {
      return static_cast<ieee754::Rounding>(i);
    }
  }
  throw InputError(fmt::format("unknown rounding mode '{}': give one of {}, or TestFloat's name for it",
                               printable(name), fmt::join(short_modes, ", ")));
}

std::string_view name_of(ieee754::Rounding rounding) {
  return short_modes.at(static_cast<std::size_t>(rounding));
}

const std::vector<std::string>& profile_names() {
  static const std::vector<std::string> names{"riscv", "x86", "arm"};
  return names;
}

std::vector<std::string_view> flag_names(ieee754::Flags flags) {
  std::vector<std::string_view> names;
  int bit = ieee754::flag::invalid;
  for (const std::string_view name : {"invalid", "divide_by_zero", "overflow", "underflow", "inexact"}) {
    if ((flags & bit) != 0) names.push_back(name);
    bit >>= 1;
  }
  return names;
}

std::string flag_list(ieee754::Flags flags) {
  return flags == ieee754::flag::none ? "none" : fmt::to_string(fmt::join(flag_names(flags), " "));
}

}  // namespace fpusim::testbench
