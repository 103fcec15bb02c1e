// What messages and reports are made of.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/text.hpp"
#include "testbench/vectors/names.hpp"

namespace fpusim::testbench::verify {

// By the flag's bit in fflags.
inline std::string_view flag_name(int bit) {
  return flag_names(static_cast<ieee754::Flags>(1 << bit))[0];
}

inline std::vector<std::string> flag_words(ieee754::Flags flags) {
  const std::vector<std::string_view> names = flag_names(flags);
  return {names.begin(), names.end()};
}

inline bool is_integer(const ieee754::Type& type) {
  return type.kind == ieee754::Type::Kind::signed_integer || type.kind == ieee754::Type::Kind::unsigned_integer;
}

inline std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

}  // namespace fpusim::testbench::verify
