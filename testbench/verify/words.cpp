#include "testbench/verify/words.hpp"

#include <fmt/core.h>

#include "ieee754/decimal/decimal.hpp"
#include "ieee754/text.hpp"
#include "support/text.hpp"

namespace fpusim::testbench::verify {

std::string value_text(const ieee754::Type& type, const ieee754::Bits& bits) {
  using enum ieee754::Type::Kind;
  const auto low = static_cast<std::uint64_t>(bits);
  switch (type.kind) {
    case floating: return ieee754::to_shortest(type.format, bits);
    case decimal: return ieee754::decimal::to_text(type.decimal_format, static_cast<ieee754::Uint128>(bits));
    case signed_integer:
      return std::to_string(static_cast<std::int64_t>(low << (64 - type.width)) >> (64 - type.width));
    case unsigned_integer: return std::to_string(low);
    case boolean: return low != 0 ? "true" : "false";
    default: return std::string(name_of(static_cast<ieee754::Class>(low)));
  }
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_separators(count), noun, count == 1 ? "" : "s");
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

}  // namespace fpusim::testbench::verify
