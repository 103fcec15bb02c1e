#include "testbench/vectors/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "ieee754/recommended/elementary/elementary.hpp"
#include "ieee754/recommended/reduction.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::testbench {
namespace {

// Indexed by Rounding.
constexpr std::array<std::string_view, 6> short_modes{"rne", "rtz", "rdn", "rup", "rmm", "rod"};
constexpr std::array<std::string_view, 6> testfloat_modes{"-rnear_even", "-rminMag",      "-rmin",
                                                          "-rmax",       "-rnear_maxMag", "-rodd"};

// With those of the format that `name` starts with, which may be one that is not listed.
std::vector<std::string> operations_like(std::string_view name) {
  std::vector<std::string> names = ieee754::elementary::known_names();
  const std::string_view prefix = name.substr(0, name.find('_'));
  if (const auto format = ieee754::parse_format(prefix)) {
    for (const std::string& function : function_names(type_of(*format))) {
      names.push_back(fmt::format("{}_{}", prefix, function));
    }
    for (const auto& info : ieee754::recommended::reductions()) {
      names.push_back(fmt::format("{}_{}", prefix, info.name));
    }
  }
  return names;
}

std::string advice_on(std::string_view name) {
  constexpr int max_fraction_width = ieee754::max_width - 5;
  static_assert(is_supported(ieee754::Format{2, max_fraction_width + 1}) &&
                !is_supported(ieee754::Format{2, max_fraction_width + 2}));
  for (const std::string_view word : split(name, "_")) {
    const bool has_width =
        word.size() > 1 && (word[0] == 'e' || word[0] == 'f') && std::isdigit(static_cast<unsigned char>(word[1])) != 0;
    if (!has_width || ieee754::parse_format(word)) continue;
    return fmt::format(
        "There is no format {0}. In eXmY, X is from 2 to {1} and Y from 1 to {2}, with at most {3} bits in all; fN is "
        "f16, f32, f64, or f128 to f{3} in steps of 32.",
        printable(word), ieee754::max_exponent_width, max_fraction_width, ieee754::max_width);
  }
  return "Names are TestFloat's, such as f64_mulAdd or f32_to_i32; `fpusim calc --list` shows the rest.";
}

}  // namespace

ieee754::Operation operation_named(std::string_view name) {
  if (auto operation = ieee754::elementary::parse(name)) return std::move(*operation);
  if (ieee754::recommended::Reduction::parse(name)) {
    throw InputError(fmt::format("{} is a reduction, which only `fpusim calc` takes", name));
  }
  throw InputError(fmt::format("unknown operation '{}'{}\n{}", printable(name),
                               did_you_mean(name, operations_like(name)), advice_on(name)));
}

bool are_same(const ieee754::Operation& a, const ieee754::Operation& b) {
  return &a.info() == &b.info() && a.result_type() == b.result_type() &&
         std::ranges::equal(a.operand_types(), b.operand_types());
}

std::vector<std::string> function_names(const ieee754::Type& format) {
  const std::string_view prefix = format.is_decimal() ? "d64_dpd_" : "f64_";
  std::vector<std::string> functions;
  for (const std::string& name : ieee754::elementary::known_names()) {
    if (name.starts_with(prefix) && name.find("_to_") == std::string::npos) {
      functions.push_back(name.substr(prefix.size()));
    }
  }
  return functions;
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
