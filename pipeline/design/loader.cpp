#include "pipeline/design/loader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pipeline/design/checks.hpp"
#include "pipeline/design/presets.hpp"
#include "pipeline/design/values.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace fpusim::pipeline {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t longest_chain = 32;

// A table whose one member, "value", is what the text stands for.
toml::table holder_of(const std::string& text) {
  if (const auto number = parse_whole_number(text); number && *number <= INT64_MAX) {
    return toml::table{{"value", static_cast<std::int64_t>(*number)}};
  }
  toml::table as_text{{"value", text}};  // the shell has eaten any quotes
  try {
    toml::table parsed = parse_toml("value = " + text, "");
    if (parsed.size() == 1) return parsed;
    return as_text;
  } catch (const InputError&) {
    return as_text;
  }
}

}  // namespace

std::string Loader::Assignment::warning(std::string_view lack) const {
  const std::string entry = format ? fmt::format(".{}", isa::info(*format).name) : "";
  return fmt::format("{}: {}{} has {}", place, key, entry, lack);
}

void Loader::build(const std::string& name_or_file, const std::vector<Setting>& settings) {
  load(name_or_file, "", "");
  result_.base = result_.design;
  for (const Setting& setting : settings) set(setting);
  check();
}

void Loader::load(const std::string& name, const fs::path& folder, const std::string& place) {
  const bool is_corrected = preset_text(released_name(name)).has_value();
  if (is_corrected) result_.corrected_preset = name;
  const std::string preset = is_corrected && as_released_ ? released_name(name) : name;
  if (const auto text = preset_text(preset)) return read(preset, preset, *text, std::nullopt, place);

  const fs::path path = folder / name;
  std::error_code error;
  if (name.find('\0') != std::string::npos || !fs::exists(path, error)) {
    throw InputError(fmt::format("{}there is no preset or file '{}'{}", place, printable(path.string(), 400),
                                 did_you_mean(fs::path(name).stem().string(), preset_names())));
  }
  if (!files_.contains(path)) files_.emplace(path, read_text(path, largest_toml));
  read(path, fs::weakly_canonical(path, error), files_.at(path), path.parent_path(), place);
}

void Loader::set(const Setting& setting) {
  origin_ = {setting.place, Origin::command_line};
  const std::string_view text = setting.text;
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) throw InputError(origin_.name + ": expected KEY=VALUE, such as fma.latency=4");
  const toml::table holder = holder_of(std::string{trim(text.substr(equals + 1))});
  assign(std::string{trim(text.substr(0, equals))}, *holder.get("value"));
}

void Loader::check() {
  if (const auto impossibility = find_impossibility(result_.design)) {
    const auto culprit = std::find_if(assignments_.rbegin(), assignments_.rend(), [&](const Assignment& assignment) {
      return std::ranges::count(impossibility->keys, assignment.key) != 0;
    });
    throw ImpossibleDesign(culprit->place, impossibility->reason);
  }
  for (const Assignment& assignment : assignments_) {
    result_.sets_xlen |= assignment.key == "host.xlen";
    const std::string lack = assignment.deliberate ? lack_of_effect(assignment) : "";
    if (!lack.empty()) result_.warnings.push_back(assignment.warning(lack));
  }
}

std::string Loader::lack_of_effect(const Assignment& assignment) const {
  if (const std::string reason = why_unused(result_.design, assignment.key, assignment.format); !reason.empty()) {
    return "no effect: " + reason;
  }
  if (assignment.origin == Origin::command_line && assignment.format) {
    for (const Assignment& other : assignments_) {
      if (&other <= &assignment || other.key != assignment.key || other.format) continue;
      return fmt::format("no effect: {} comes later, and sets every format", other.place);
    }
  }
  const auto chooses_latency = [](const Assignment& other) { return other.key == "div.latency" && other.deliberate; };
  if (assignment.key == "div.bits_per_cycle" && has_fixed_divide_latency(result_.design) &&
      std::ranges::none_of(assignments_, chooses_latency)) {
    return "no effect on cycles unless div.latency is set to 0";
  }
  return "";
}

std::string Loader::place_of(const toml::node& node) const {
  if (origin_.kind == Origin::command_line) return origin_.name;
  return fmt::format("{}:{}", origin_.name, node.source().begin.line);
}

void Loader::read(const std::string& name, const std::string& identity, std::string_view text,
                  const std::optional<fs::path>& folder, const std::string& place) {
  if (std::ranges::count(chain_, identity) != 0) throw InputError(fmt::format("{}{} extends itself", place, name));
  if (chain_.size() == longest_chain) {
    throw InputError(fmt::format("{}a chain of 'extends' can have at most {} files", place, longest_chain));
  }
  chain_.push_back(identity);

  toml::table table = parse_toml(text, name);
  if (table.empty()) result_.warnings.push_back(name + " is empty, so it gives the default design");
  const Origin origin{name, folder ? Origin::file : Origin::preset};
  origin_ = origin;
  const std::string description = take_string(table, "description").value_or("");
  const std::string extends_place = table.contains("extends") ? place_of(*table.get("extends")) + ": " : "";
  if (const auto parent = take_string(table, "extends")) load(*parent, folder.value_or(""), extends_place);

  origin_ = origin;
  result_.description = description;
  for (const auto& [key, node] : table) assign(std::string(key.str()), node);
}

std::optional<std::string> Loader::take_string(toml::table& table, std::string_view key) const {
  const toml::node* node = table.get(key);
  if (node == nullptr) return std::nullopt;
  auto text = node->value_exact<std::string>();
  if (!text) throw InputError(fmt::format("{}: {} must be text in quotes", place_of(*node), key));
  table.erase(key);
  return text;
}

void Loader::assign(const std::string& name, const toml::node& node) {
  const toml::table* table = node.as_table();
  if (table != nullptr && is_group(name)) {
    for (const auto& [key, child] : *table) assign(fmt::format("{}.{}", name, key.str()), child);
  } else if (table != nullptr && !table->empty() && std::ranges::count(name, '.') == 0) {
    // Under a misspelt section, the whole name of its first key draws the best suggestion.
    assign(fmt::format("{}.{}", name, table->begin()->first.str()), table->begin()->second);
  } else {
    try {
      assign_value(name, node);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", place_of(node), error.what()));
    }
  }
}

bool Loader::is_group(const std::string& name) const {
  return std::ranges::any_of(keys_, [&](const Key& key) {
    return key.name.starts_with(name + ".") || (key.name == name && std::holds_alternative<ByFormat*>(key.target));
  });
}

void Loader::assign_value(const std::string& name, const toml::node& node) {
  const Design before = result_.design;
  const auto [key, format] = find(name);
  set_value(*key, format, node, name);
  const bool typed = origin_.kind == Origin::command_line;
  const bool changed = origin_.kind != Origin::preset && result_.design != before;
  assignments_.push_back({key->name, format, place_of(node), (typed && !format) || changed, origin_.kind});
}

std::pair<const Key*, std::optional<isa::FpFormat>> Loader::find(const std::string& name) const {
  std::vector<std::string> known{"extends", "description"};
  for (const Key& key : keys_) {
    if (key.name == name) return {&key, std::nullopt};
    known.push_back(key.name);
    if (!std::holds_alternative<ByFormat*>(key.target) || !name.starts_with(key.name + ".")) continue;
    for (int format = 0; format < isa::fp_format_count; ++format) {
      if (name.substr(key.name.size() + 1) == isa::fp_formats[format].name) return {&key, isa::FpFormat(format)};
    }
    throw InputError(fmt::format("unknown format in '{}': there are f16, bf16, f32, f64 and f128", printable(name)));
  }
  if (name.ends_with(".extends")) throw InputError("'extends' must come before the first [section]");
  if (name == "extends" || name == "description") throw InputError(fmt::format("{} is for files only", name));
  const std::string suggestion = did_you_mean(name, known);
  throw InputError(fmt::format("unknown key '{}'{}", printable(name),
                               suggestion.empty() ? "; `fpusim config default` prints them all" : suggestion));
}

}  // namespace fpusim::pipeline
