// Values of any type, read from users' words and written for their eyes.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "testbench/vectors/vector.hpp"

namespace fpusim::testbench {

// Past any 0x or 0X.
std::string_view without_hex_prefix(std::string_view text);

// 0x with no point or exponent after it, which would make a hexadecimal float.
bool is_raw_bits(std::string_view text);

// A number in decimal or as a hexadecimal float, inf or a NaN, rounded to the type; or 0x and the bits themselves.
// Throws InputError.
Answer read_value(const ieee754::Type& type, std::string_view text, const ieee754::Environment& env);

// Nothing for a type that is no format.
std::optional<ieee754::Class> class_of(const ieee754::Type& type, const ieee754::AnyBits& bits);
bool is_nan(const ieee754::Type& type, const ieee754::AnyBits& bits);

// With 0x.
std::string show_bits(const ieee754::Type& type, const ieee754::AnyBits& bits);
// As briefly as reads back: 0.1, -7, true.
std::string show_value(const ieee754::Type& type, const ieee754::AnyBits& bits);
// Every digit.
std::string show_exact(const ieee754::Type& type, const ieee754::AnyBits& bits);
// "sign 0, exponent 0x7b (2^-4), fraction 0x4ccccd: normal". Empty for a type that is no format.
std::string show_fields(const ieee754::Type& type, const ieee754::AnyBits& bits);

// "3 ulps", or for integers "3". Empty unless both are numbers; an infinity lies one step beyond the largest.
std::string show_distance(const ieee754::Type& type, const ieee754::AnyBits& a, const ieee754::AnyBits& b);

// The widest format, in which rounding errors are measured.
ieee754::Type measuring_type();
Answer converted(const ieee754::Type& from, const ieee754::Type& to, const ieee754::AnyBits& bits,
                 const ieee754::Environment& env = {});

// The error of a format's finite `value` against a `reference` in the measuring type, to three digits.
struct Error {
  std::string amount;
  std::string ulps;
};
Error error_of(const ieee754::Type& type, const ieee754::AnyBits& value, const ieee754::AnyBits& reference);

}  // namespace fpusim::testbench
