#include "pipeline/design/values.hpp"

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text.hpp"
#include "support/toml.hpp"

namespace fpusim::pipeline {
namespace {

int number_from(const toml::node& node, const std::string& name, const Range& range) {
  const auto number = whole_number(node);
  if (!number) throw InputError(fmt::format("{} must be a whole number, {}", name, range.text()));
  if (!range.contains(*number)) throw InputError(fmt::format("{} must be {}, not {}", name, range.text(), *number));
  return static_cast<int>(*number);
}

bool flag_from(const toml::node& node, const std::string& name) {
  if (const auto flag = node.value_exact<bool>()) return *flag;
  const auto digit = node.value_exact<std::int64_t>();
  const std::string word = digit ? std::to_string(*digit) : lower_case(node.value_or(""));
  if (std::ranges::count(split("true yes on 1", " "), word) != 0) return true;
  if (std::ranges::count(split("false no off 0", " "), word) != 0) return false;
  throw InputError(fmt::format("{} must be true or false", name));
}

// An array of strings, or one string with commas, which is how a list is typed in a shell.
std::vector<std::string> list_from(const toml::node& node, const std::string& name) {
  std::vector<std::string> items;
  const auto add = [&](const toml::node& element) {
    const auto text = element.value_exact<std::string>();
    if (!text) throw InputError(fmt::format(R"({} must be a list of names, such as ["f", "d"])", name));
    for (const std::string_view item : split(*text, ",[]")) {
      if (!trim(item).empty()) items.emplace_back(trim(item));
    }
  };
  if (const toml::array* array = node.as_array()) {
    for (const toml::node& element : *array) add(element);
  } else {
    add(node);
  }
  return items;
}

void set_words(const Words& words, const toml::node& node, const std::string& name) {
  auto text = node.value_exact<std::string>();
  if (node.is_homogeneous(toml::node_type::string)) text = fmt::to_string(fmt::join(list_from(node, name), ","));
  if (text && words.set(*text)) return;
  throw InputError(fmt::format("{} must be {}{}", name, words.allowed, text ? ", not '" + printable(*text) + "'" : ""));
}

}  // namespace

void set_value(const Key& key, std::optional<isa::FpFormat> format, const toml::node& node, const std::string& name) {
  if (int* const* number = std::get_if<int*>(&key.target)) {
    **number = number_from(node, name, key.range);
  } else if (bool* const* flag = std::get_if<bool*>(&key.target)) {
    **flag = flag_from(node, name);
  } else if (ByFormat* const* table = std::get_if<ByFormat*>(&key.target); table != nullptr && format) {
    (**table)[*format] = number_from(node, name, key.range);
  } else if (table != nullptr) {
    **table = ByFormat{number_from(node, name, key.range)};
  } else if (const Words* words = std::get_if<Words>(&key.target)) {
    set_words(*words, node, name);
  } else {
    set_extensions(*std::get<isa::Architecture*>(key.target), list_from(node, name));
  }
}

}  // namespace fpusim::pipeline
