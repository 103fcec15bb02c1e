#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <optional>

#include "pipeline/design/checks.hpp"
#include "pipeline/design/config.hpp"
#include "pipeline/design/keys.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "support/toml.hpp"

namespace fpusim::pipeline {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t longest_chain = 32;

struct Preset {
  std::string_view file;
  std::string_view text;

  std::string name() const { return fs::path(file).stem(); }
};

constexpr Preset presets[] = {
#include "presets.inc"
};

int number_from(const toml::node& node, const std::string& name, const Range& range) {
  const auto number = node.value_exact<std::int64_t>();
  if (!number) throw InputError(fmt::format("{} must be a whole number, {}", name, range.text()));
  if (!range.contains(*number)) throw InputError(fmt::format("{} must be {}, not {}", name, range.text(), *number));
  return static_cast<int>(*number);
}

bool flag_from(const toml::node& node, const std::string& name) {
  if (const auto flag = node.value_exact<bool>()) return *flag;
  const auto word = node.value_exact<std::string>();
  if (word == "on" || word == "off") return word == "on";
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

// A table whose one member, "value", is what the text stands for.
toml::table holder_of(const std::string& text) {
  toml::table as_text{{"value", text}};  // the shell has eaten any quotes
  try {
    toml::table parsed = parse_toml("value = " + text, "");
    if (parsed.size() == 1) return parsed;
    return as_text;
  } catch (const InputError&) {
    return as_text;
  }
}

class Loader {
 public:
  // `place` starts any message about the name itself; a relative file is looked for in `folder`.
  void load(const std::string& name, const fs::path& folder, const std::string& place) {
    for (const Preset& preset : presets) {
      if (preset.name() == name) return read(name, name, preset.text, std::nullopt, place);
    }
    const fs::path path = folder / name;
    std::error_code error;
    if (name.find('\0') != std::string::npos || !fs::exists(path, error)) {
      throw InputError(fmt::format("{}there is no preset or file '{}'{}", place, printable(path.string(), 400),
                                   did_you_mean(fs::path(name).stem().string(), preset_names())));
    }
    read(path, fs::weakly_canonical(path, error), read_text(path, largest_toml), path.parent_path(), place);
  }

  void set(const std::string& setting, const std::string& place) {
    origin_ = {place, Origin::command_line};
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos) throw InputError(origin_.name + ": expected KEY=VALUE, such as fma.latency=4");
    const std::string name{trim(std::string_view(setting).substr(0, equals))};
    const std::string text{trim(std::string_view(setting).substr(equals + 1))};
    const toml::table holder = holder_of(text);
    assign(name, *holder.get("value"));
  }

  Configuration finish() {
    if (const auto impossibility = find_impossibility(result_.design)) {
      const auto culprit = std::find_if(assignments_.rbegin(), assignments_.rend(), [&](const Assignment& assignment) {
        return std::ranges::count(impossibility->keys, assignment.key) != 0;
      });
      throw ImpossibleDesign(culprit->place, impossibility->reason);
    }
    for (const Assignment& assignment : assignments_) {
      result_.sets_xlen |= assignment.key == "host.xlen";
      const std::string lack = assignment.deliberate ? lack_of_effect(assignment) : "";
      if (lack.empty()) continue;
      const std::string entry = assignment.format ? fmt::format(".{}", isa::info(*assignment.format).name) : "";
      result_.warnings.push_back(fmt::format("{}: {}{} has {}", assignment.place, assignment.key, entry, lack));
    }
    return result_;
  }

 private:
  struct Origin {
    std::string name;
    enum { preset, file, command_line } kind = preset;
  };

  struct Assignment {
    std::string key;
    std::optional<isa::FpFormat> format;
    std::string place;
    bool deliberate;  // as opposed to a preset's own value, or a line left as `fpusim config` printed it
    bool typed;       // rather than read from a design's file
  };

  std::string lack_of_effect(const Assignment& assignment) const {
    if (const std::string reason = why_unused(result_.design, assignment.key, assignment.format); !reason.empty()) {
      return "no effect: " + reason;
    }
    if (assignment.typed && assignment.format) {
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

  std::string place_of(const toml::node& node) const {
    if (origin_.kind == Origin::command_line) return origin_.name;
    return fmt::format("{}:{}", origin_.name, node.source().begin.line);
  }

  void read(const std::string& name, const std::string& identity, std::string_view text,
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

  std::optional<std::string> take_string(toml::table& table, std::string_view key) const {
    const toml::node* node = table.get(key);
    if (node == nullptr) return std::nullopt;
    auto text = node->value_exact<std::string>();
    if (!text) throw InputError(fmt::format("{}: {} must be text in quotes", place_of(*node), key));
    table.erase(key);
    return text;
  }

  void assign(const std::string& name, const toml::node& node) {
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

  // A section, or a key that may be a table by format.
  bool is_group(const std::string& name) const {
    return std::ranges::any_of(keys_, [&](const Key& key) {
      return key.name.starts_with(name + ".") || (key.name == name && std::holds_alternative<ByFormat*>(key.target));
    });
  }

  void assign_value(const std::string& name, const toml::node& node) {
    const Design before = result_.design;
    const auto [key, format] = find(name);
    if (int* const* number = std::get_if<int*>(&key->target)) {
      **number = number_from(node, name, key->range);
    } else if (bool* const* flag = std::get_if<bool*>(&key->target)) {
      **flag = flag_from(node, name);
    } else if (ByFormat* const* table = std::get_if<ByFormat*>(&key->target); table != nullptr && format) {
      (**table)[*format] = number_from(node, name, key->range);
    } else if (table != nullptr) {
      **table = ByFormat{number_from(node, name, key->range)};
    } else if (const Words* words = std::get_if<Words>(&key->target)) {
      set_words(*words, node, name);
    } else {
      set_extensions(*std::get<isa::Architecture*>(key->target), list_from(node, name));
    }
    const bool typed = origin_.kind == Origin::command_line;
    const bool changed = origin_.kind != Origin::preset && result_.design != before;
    assignments_.push_back({key->name, format, place_of(node), (typed && !format) || changed, typed});
  }

  std::pair<const Key*, std::optional<isa::FpFormat>> find(const std::string& name) const {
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

  Configuration result_;
  const std::vector<Key> keys_ = keys_of(result_.design);
  Origin origin_;
  std::vector<std::string> chain_;
  std::vector<Assignment> assignments_;
};

}  // namespace

std::vector<std::string> preset_names() {
  std::vector<std::string> names;
  for (const Preset& preset : presets) names.push_back(preset.name());
  return names;
}

Configuration load_with_places(const std::string& name_or_file, const std::vector<Setting>& settings) {
  Loader loader;
  loader.load(name_or_file, "", "");
  for (const auto& [text, place] : settings) loader.set(text, place);
  return loader.finish();
}

Configuration load_configuration(const std::string& name_or_file, const std::vector<std::string>& settings) {
  std::vector<Setting> placed;
  placed.reserve(settings.size());
  for (const std::string& text : settings) placed.push_back({text, "--set " + printable(text)});
  return load_with_places(name_or_file, placed);
}

}  // namespace fpusim::pipeline
