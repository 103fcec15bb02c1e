// A sweep as a TOML file.
#include <fmt/format.h>
#include <toml++/toml.h>

#include "analysis/sweep/plan.hpp"
#include "support/text.hpp"

namespace fpusim::analysis::sweep {
namespace {

// The limit also bounds how deeply the parser recurses on a dotted key.
constexpr std::size_t largest_plan = 32 * 1024;

class PlanReader {
 public:
  explicit PlanReader(std::filesystem::path file) : file_(std::move(file)) {}

  Plan read() {
    toml::table table;
    try {
      table = toml::parse(read_text(file_, largest_plan));
    } catch (const toml::parse_error& error) {
      throw InputError(fmt::format("{}:{}: {}", file_.string(), error.source().begin.line, error.description()));
    }
    for (const auto& [key, node] : table) read_member(std::string{key.str()}, node);
    // A table's keys come sorted, but columns should follow the file.
    std::ranges::stable_sort(axes_, {}, [](const auto& axis) { return axis.first; });
    for (auto& [position, axis] : axes_) plan_.axes.push_back(std::move(axis));
    return plan_;
  }

 private:
  void read_member(const std::string& key, const toml::node& node) {
    if (key == "programs") {
      for (const std::string& name : texts(node, key))
        plan_.programs.push_back((file_.parent_path() / name).lexically_normal());
    } else if (key == "arguments") {
      plan_.program.arguments = texts(node, key);
    } else if (key == "cflags") {
      plan_.program.compiler_flags = texts(node, key);
    } else if (key == "iterations") {
      plan_.program.iterations = count(node, key, 1);
    } else if (key == "skip") {
      plan_.region.skip = count(node, key, 0);
    } else if (key == "max_instructions") {
      plan_.region.max_instructions = count(node, key, 1);
    } else if (key == "function") {
      plan_.region.function = text(node, key);
    } else if (key == "config") {
      plan_.config = config_named(text(node, key));
    } else if (key == "synth") {
      if (!node.is_boolean()) fail(node, "synth must be true or false");
      plan_.synthesize = node.value_or(false);
    } else if (key == "set" || key == "vary") {
      if (!node.is_table()) fail(node, fmt::format("expected a table, [{}]", key));
      read_keys(key == "vary", "", node);
    } else {
      constexpr std::array known{"programs", "arguments", "cflags", "iterations", "skip", "max_instructions",
                                 "function", "config",    "synth",  "set",        "vary"};
      const std::string suggestion = did_you_mean(key, known);
      fail(node,
           fmt::format("unknown key '{}'{}", printable(key),
                       suggestion.empty() ? fmt::format("; a sweep has {}", fmt::join(known, ", ")) : suggestion));
    }
  }

  // A dotted key, quoted or not, and a section such as [vary.fma] all come to the same.
  void read_keys(bool varied, const std::string& key, const toml::node& node) {
    if (const toml::table* table = node.as_table()) {
      for (const auto& [name, child] : *table)
        read_keys(varied, fmt::format("{}{}{}", key, key.empty() ? "" : ".", name.str()), child);
    } else if (!varied) {
      plan_.settings.push_back({key + '=' + value_text(node), place_of(node)});
    } else {
      Axis axis = node.is_string() ? ranged(key, node) : Axis{key, {}, ""};
      axis.place = place_of(node);
      if (const toml::array* values = node.as_array()) {
        for (const toml::node& value : *values) axis.values.push_back(value_text(value));
      }
      if (axis.values.empty()) fail(node, key + R"( needs a list of values, or a range such as "1..8")");
      if (key == "config")
        std::ranges::transform(axis.values, axis.values.begin(), [&](const auto& name) { return config_named(name); });
      axes_.emplace_back(node.source().begin, axis);
    }
  }

  Axis ranged(const std::string& key, const toml::node& node) const try {
    return parse_axis(key + '=' + text(node, key));
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    fail(node, std::string{message.substr(message.rfind(": ") + 2)});
  }

  // As --set takes it.
  std::string value_text(const toml::node& node) const {
    if (node.is_boolean()) return node.value_or(false) ? "true" : "false";
    if (node.is_integer()) return std::to_string(node.value_or(std::int64_t{0}));
    std::vector<std::string> items;
    if (const toml::array* list = node.as_array()) {
      for (const toml::node& item : *list) items.push_back(value_text(item));
      return fmt::format("[{}]", fmt::join(items, ","));
    }
    if (const toml::table* table = node.as_table()) {
      for (const auto& [name, item] : *table) items.push_back(fmt::format("{}={}", name.str(), value_text(item)));
      return fmt::format("{{{}}}", fmt::join(items, ","));
    }
    if (!node.is_string()) fail(node, "no key takes a value of this type");
    return text(node, "");
  }

  std::string config_named(const std::string& name) const {
    return std::ranges::count(pipeline::preset_names(), name) != 0 ? name : (file_.parent_path() / name).string();
  }

  std::string text(const toml::node& node, const std::string& key) const {
    if (!node.is_string()) fail(node, key + " must be text in quotes");
    return node.value_or(std::string{});
  }

  std::vector<std::string> texts(const toml::node& node, const std::string& key) const {
    if (!node.is_array()) return {text(node, key)};
    std::vector<std::string> all;
    for (const toml::node& item : *node.as_array()) all.push_back(text(item, "each of " + key));
    return all;
  }

  std::uint64_t count(const toml::node& node, const std::string& key, int least) const {
    const std::int64_t number = node.value_or(std::int64_t{-1});
    if (number < least) fail(node, fmt::format("{} must be a whole number, at least {}", key, least));
    return number;
  }

  std::string place_of(const toml::node& node) const {
    return fmt::format("{}:{}", file_.string(), node.source().begin.line);
  }
  [[noreturn]] void fail(const toml::node& node, const std::string& cause) const {
    throw InputError(place_of(node) + ": " + cause);
  }

  std::filesystem::path file_;
  Plan plan_;
  std::vector<std::pair<toml::source_position, Axis>> axes_;
};

}  // namespace

Plan read_plan(const std::filesystem::path& file) {
  return PlanReader{file}.read();
}

}  // namespace fpusim::analysis::sweep
