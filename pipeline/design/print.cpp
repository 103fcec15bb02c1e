#include <fmt/format.h>

#include "pipeline/design/config.hpp"
#include "pipeline/design/keys.hpp"

namespace fpusim::pipeline {
namespace {

std::string value_text(const int* number) {
  return std::to_string(*number);
}

std::string value_text(const bool* flag) {
  return *flag ? "true" : "false";
}

std::string value_text(const ByFormat* table) {
  if (*table == ByFormat{table->cycles[0]}) return std::to_string(table->cycles[0]);
  std::vector<std::string> entries(isa::fp_format_count);
  for (int i = 0; i < isa::fp_format_count; ++i) {
    entries[i] = fmt::format("{} = {}", isa::fp_formats[i].name, table->cycles[i]);
  }
  return fmt::format("{{ {} }}", fmt::join(entries, ", "));
}

std::string value_text(const isa::Architecture* architecture) {
  return fmt::format("[\"{}\"]", fmt::join(extensions_of(*architecture), "\", \""));
}

std::string value_text(const Words& words) {
  return fmt::format("\"{}\"", words.get());
}

std::string value_of(const Key& key) {
  return std::visit([](const auto& target) { return value_text(target); }, key.target);
}

std::string explanation(const Key& key) {
  if (std::holds_alternative<int*>(key.target)) return fmt::format("{} ({})", key.description, key.range.text());
  if (std::holds_alternative<ByFormat*>(key.target)) {
    return fmt::format("{} ({}, or a table by format)", key.description, key.range.text());
  }
  if (const auto* words = std::get_if<Words>(&key.target))
    return fmt::format("{} ({})", key.description, words->allowed);
  return key.description;
}

}  // namespace

std::string to_toml(Design design) {
  std::string text;
  std::string section;
  for (const Key& key : keys_of(design)) {
    const std::size_t dot = key.name.find('.');
    if (key.name.substr(0, dot) != section) {
      section = key.name.substr(0, dot);
      text += fmt::format("{}[{}]\n", text.empty() ? "" : "\n", section);
    }
    text += fmt::format("# {}\n{} = {}\n", explanation(key), key.name.substr(dot + 1), value_of(key));
  }
  return text;
}

std::vector<std::string> to_settings(Design design) {
  return to_settings(design, {});
}

std::vector<std::string> to_settings(Design design, Design base) {
  const std::vector<Key> base_keys = keys_of(base);
  const std::vector<Key> keys = keys_of(design);
  std::vector<std::string> settings;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    std::string value = value_of(keys[i]);
    if (value == value_of(base_keys[i])) continue;
    std::erase_if(value, [](char letter) { return std::string_view(" \"[]").find(letter) != std::string_view::npos; });
    settings.push_back(fmt::format("{}={}", keys[i].name, value));
  }
  return settings;
}

}  // namespace fpusim::pipeline
