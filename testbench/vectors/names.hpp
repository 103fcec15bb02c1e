// Operations, modes and flags as users write and read them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ieee754/operation.hpp"

namespace fpusim::testbench {

// An operation, and all else that decides its result.
struct Setting {
  ieee754::Operation operation;
  ieee754::Environment env{};
  bool exact = false;
  ieee754::Flags traps = ieee754::flag::none;  // those enabled, as in IEEE 754-1985
};

// Any of the golden library's, clause 9 included. Throws InputError, with the nearest name.
ieee754::Operation operation_named(std::string_view name);

// Whatever the spelling: e8m23_add is f32_add.
bool are_same(const ieee754::Operation& a, const ieee754::Operation& b);

// What may follow the name of a format of this one's radix, but for the conversions: "add", "mulAdd".
std::vector<std::string> function_names(const ieee754::Type& format);

// rne, rtz, rdn, rup, rmm or rod, or as TestFloat has it: near_even, rnear_even, -rnear_even. Throws InputError.
ieee754::Rounding rounding_named(std::string_view name);
std::string_view name_of(ieee754::Rounding rounding);

// Indexed by Profile.
const std::vector<std::string>& profile_names();

// From "invalid" to "inexact".
std::vector<std::string_view> flag_names(ieee754::Flags flags);
// "overflow inexact", or "none".
std::string flag_list(ieee754::Flags flags);

}  // namespace fpusim::testbench
