// The 32 constants of Zfa's fli.
#pragma once

#include <array>
#include <string_view>

namespace fpusim::isa {

// A number is (1 + quarters / 4) * 2^exponent.
struct FliConstant {
  std::string_view text;
  int exponent = 0;
  int quarters = 0;
};

inline constexpr int fli_minus_one = 0, fli_smallest_normal = 1, fli_infinity = 30, fli_nan = 31;

// clang-format off
inline constexpr std::array<FliConstant, 32> fli_constants{{
    {"-1.0"},        {"min"},           {"0x1p-16", -16}, {"0x1p-15", -15},
    {"0x1p-8", -8},  {"0x1p-7", -7},    {"0.0625", -4},   {"0.125", -3},
    {"0.25", -2},    {"0.3125", -2, 1}, {"0.375", -2, 2}, {"0.4375", -2, 3},
    {"0.5", -1},     {"0.625", -1, 1},  {"0.75", -1, 2},  {"0.875", -1, 3},
    {"1.0", 0},      {"1.25", 0, 1},    {"1.5", 0, 2},    {"1.75", 0, 3},
    {"2.0", 1},      {"2.5", 1, 1},     {"3.0", 1, 2},    {"4.0", 2},
    {"8.0", 3},      {"16.0", 4},       {"128.0", 7},     {"256.0", 8},
    {"32768.0", 15}, {"65536.0", 16},   {"inf"},          {"nan"}}};
// clang-format on

}  // namespace fpusim::isa
