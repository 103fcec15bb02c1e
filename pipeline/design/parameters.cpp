#include "pipeline/design/parameters.hpp"

#include <fmt/format.h>

#include <cctype>

#include "pipeline/design/keys.hpp"
#include "pipeline/design/widths.hpp"
#include "support/text.hpp"

namespace fpusim::pipeline {
namespace {

std::string parameter_name(std::string key) {
  if (key == "host.xlen") return "xlen";
  if (key == "host.issue_width") return "slots";
  if (key.starts_with("fpu.")) return key.substr(key.find('.') + 1);
  std::ranges::replace(key, '.', '_');
  return key;
}

std::string bytes_literal(const std::vector<int>& values) {
  static_assert(cycles_width == 8);
  return fmt::format("{}'h{:02x}", cycles_width * values.size(), fmt::join(values.rbegin(), values.rend(), ""));
}

bool shapes_slices_of(const Key& key, Unit unit) {
  const std::string_view section = std::string_view{key.name}.substr(0, key.name.find('.'));
  return key.scope == Scope::slices && (section == row_of(unit).name || std::ranges::count(unit_names, section) == 0);
}

}  // namespace

std::string camel_case(std::string_view name) {
  std::string text;
  for (const std::string_view word : split(name, "_")) {
    text += static_cast<char>(std::toupper(static_cast<unsigned char>(word.front())));
    text += word.substr(1);
  }
  return text;
}

std::string Parameter::rtl_name() const {
  return camel_case(name);
}

std::string Parameter::released_name() const {
  return name == "slots" ? "Lanes" : rtl_name();
}

std::string Parameter::literal() const {
  if (type == Type::by_format) return bytes_literal(values);
  return fmt::format("{}{}", type == Type::flag ? "1'b" : "", values.front());
}

std::vector<Parameter> parameters_of(Design design) {
  using enum Parameter::Type;
  std::vector<Parameter> parameters;
  for (const Key& key : keys_of(design)) {
    if (!key.is_parameter()) continue;
    const std::string name = parameter_name(key.name);
    if (name == "slots") {
      parameters.push_back({name, number, {design.slots()}, "Issue slots of the coprocessor: 1 or 2"});
    } else if (const auto* value = std::get_if<int*>(&key.target)) {
      parameters.push_back({name, number, {**value}, key.description});
    } else if (const auto* is_set = std::get_if<bool*>(&key.target)) {
      parameters.push_back({name, flag, {**is_set}, key.description});
    } else if (const auto* table = std::get_if<ByFormat*>(&key.target)) {
      parameters.push_back({name, by_format, {(*table)->cycles.begin(), (*table)->cycles.end()}, key.description});
    } else {
      for (const auto& [extension, present, beside_zfinx] : optional_extensions) {
        parameters.push_back({fmt::format("has_{}", extension), flag, {design.architecture.*present}, ""});
      }
    }
  }
  return parameters;
}

std::string released_name_of(const std::string& key) {
  return Parameter{parameter_name(key), {}, {}, {}}.released_name();
}

std::string design_literal(const Design& design) {
  std::vector<int> values;
  for (const Parameter& parameter : parameters_of(design)) {
    values.insert(values.end(), parameter.values.begin(), parameter.values.end());
  }
  return bytes_literal(values);
}

Design design_of_slice(Design design, const SlicePlace& place) {
  Design own;
  const std::vector<Key> from = keys_of(design);
  const std::vector<Key> to = keys_of(own);
  for (std::size_t i = 0; i < from.size(); ++i) {
    if (!shapes_slices_of(from[i], place.unit)) continue;
    if (const auto* table = std::get_if<ByFormat*>(&to[i].target)) {
      (**table)[place.format] = (*std::get<ByFormat*>(from[i].target))[place.format];
    } else {
      const auto copy = [&]<class T>(const T& target) {
        if constexpr (std::is_pointer_v<T>) *target = *std::get<T>(from[i].target);
      };
      std::visit(copy, to[i].target);
    }
  }
  // Only a slice that waits for an addend watches the write ports.
  if (addend_delay_of(design, place.unit) > 0) own.fpu.write_ports = design.fpu.write_ports;
  return own;
}

}  // namespace fpusim::pipeline
