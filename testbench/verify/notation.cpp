#include "testbench/verify/notation.hpp"

#include <fmt/core.h>
#include <algorithm>
#include "ieee754/text.hpp"
#include "support/text.hpp"

namespace fpusim::testbench::verify {
namespace {

constexpr int highest_bit = 1 << 20;

PinName pin_named(std::string_view whole, const Entry& value) {
  std::string_view text = trim(whole);
  PinName pin{.port = "", .place = value.place()};
  pin.inverted = text.starts_with('!') || text.starts_with('~');
  if (pin.inverted) text.remove_prefix(1);
  const std::size_t bracket = text.find('[');
  pin.port = trim(text.substr(0, bracket));
  const auto refuse = [&] {
    value.fail(fmt::format("'{}' is not a pin: write name, name[3] or name[31:16], high bit first", printable(whole)));
  };
  if (pin.port.empty()) refuse();
  if (bracket == std::string_view::npos) return pin;
  if (!text.ends_with(']')) refuse();
  const std::string_view range = text.substr(bracket + 1, text.size() - bracket - 2);
  const auto index = [&](std::string_view digits) {
    const int bit = parse_decimal<int>(digits).value_or(-1);
    if (bit < 0 || bit > highest_bit) refuse();
    return bit;
  };
  const std::size_t colon = range.find(':');
  const int high = index(trim(range.substr(0, colon)));
  pin.low = colon == std::string_view::npos ? high : index(trim(range.substr(colon + 1)));
  if (pin.low > high) refuse();
  pin.width = high - pin.low + 1;
  return pin;
}

std::optional<AnyBits> constant_from(const Entry& value) {
  if (value.node().is_boolean()) return AnyBits(value.flag());
  const auto number = value.node().value_exact<std::int64_t>();
  if (number == -1) return std::nullopt;
  if (number >= 0) return AnyBits(*number);
  const std::string text = value.node().value_or("");
  const bool prefixed = text.starts_with("0x") || text.starts_with("0X");
  const auto bits = prefixed ? ieee754::parse_hex_digits(text.substr(2), ieee754::max_width) : std::nullopt;
  if (!bits) value.fail("expected a number such as 3, 0b11 or \"0xffffffffffffffff\", or -1 for all ones");
  return bits;
}

}  // namespace

PinName pin_from(const Entry& value) {
  return pin_named(value.text(), value);
}

std::vector<PinName> pins_from(const std::vector<Entry>& values) {
  std::vector<PinName> pins;
  pins.reserve(values.size());
  for (const Entry& value : values) pins.push_back(pin_from(value));
  return pins;
}

std::vector<Constant> constants_from(const Entry* table) {
  std::vector<Constant> constants;
  if (table == nullptr) return constants;
  for (const auto& [name, value] : table->members()) {
    constants.push_back({pin_named(name, value), constant_from(value)});
  }
  return constants;
}

std::vector<std::pair<std::string, std::string>> definitions_from(const Entry* table) {
  std::vector<std::pair<std::string, std::string>> definitions;
  if (table == nullptr) return definitions;
  if (!table->node().is_table()) {
    for (const Entry& element : table->elements()) {
      const std::string text = element.text();
      const std::size_t equals = std::min(text.find('='), text.size());
      definitions.emplace_back(text.substr(0, equals), text.substr(std::min(equals + 1, text.size())));
    }
    return definitions;
  }
  for (const auto& [name, value] : table->members()) {
    const toml::node& node = value.node();
    if (!node.is_string() && !node.is_number() && !node.is_boolean()) {
      value.fail("expected a number, or text in quotes");
    }
    std::string text = node.value_or("");
    if (node.is_floating_point()) text = fmt::format("{:#}", node.value_or(0.0));
    if (node.is_integer() || node.is_boolean()) text = std::to_string(node.value_or(std::int64_t{0}));
    definitions.emplace_back(name, text);
  }
  return definitions;
}

}  // namespace fpusim::testbench::verify
