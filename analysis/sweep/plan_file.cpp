// A sweep as a TOML file.
#include <fmt/format.h>

#include <algorithm>

#include "analysis/sweep/plan.hpp"
#include "isa/system/embedded/layout.hpp"
#include "isa/system/linux/settings.hpp"
#include "pipeline/design/presets.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "support/toml.hpp"

namespace fpusim::analysis::sweep {
namespace {

using KeyedEntries = std::vector<std::pair<std::string, Entry>>;

// A dotted key, quoted or not, and a section such as [vary.fma] all come to the same.
void add_leaves(const Entry& table, const std::string& prefix, KeyedEntries& leaves) {
  for (const auto& [name, value] : table.members()) {
    if (value.node().is_table()) {
      add_leaves(value, prefix + name + '.', leaves);
    } else {
      leaves.emplace_back(prefix + name, value);
    }
  }
}

// In the order of the file, which the columns follow.
KeyedEntries leaves_of(const Entry* table) {
  KeyedEntries leaves;
  if (table != nullptr) add_leaves(*table, "", leaves);
  std::ranges::stable_sort(leaves, {}, [](const auto& leaf) { return leaf.second.node().source().begin; });
  return leaves;
}

// As --set takes it.
std::string setting_text(const Entry& value) {
  const toml::node& node = value.node();
  if (node.is_boolean()) return value.flag() ? "true" : "false";
  if (const auto number = node.value_exact<std::int64_t>()) return std::to_string(*number);
  std::vector<std::string> items;
  if (node.is_array()) {
    for (const Entry& item : value.elements()) items.push_back(setting_text(item));
    return fmt::format("[{}]", fmt::join(items, ","));
  }
  if (node.is_table()) {
    for (const auto& [name, item] : value.members()) items.push_back(name + '=' + setting_text(item));
    return fmt::format("{{{}}}", fmt::join(items, ","));
  }
  if (!node.is_string()) value.fail("no key takes a value of this type");
  return value.text();
}

// Reads an entry's text as the option would, and gives an error the entry's place.
template <class Read>
void blaming(const Entry& entry, Read read) {
  const std::string text = entry.text();
  try {
    read(text);
  } catch (const InputError& error) {
    entry.fail(error.what());
  }
}

class PlanReader {
 public:
  explicit PlanReader(const std::filesystem::path& file) : file_(file), folder_(file.parent_path()) {}

  Plan read() {
    const toml::table table = parse_toml(read_text(file_, largest_toml), file_);
    Section root(Entry(table, "", file_));
    for (const Entry& name : root.list("programs")) plan_.programs.push_back(program_named(name));
    read_program_options(root);
    if (const Entry* name = root.find("config")) plan_.config = config_named(name->text(), *name);
    root.read("synth", plan_.synthesize);
    for (const auto& [key, value] : leaves_of(root.find("set"))) {
      plan_.settings.push_back({key + '=' + setting_text(value), value.line()});
    }
    for (const auto& [key, values] : leaves_of(root.find("vary"))) plan_.vary(axis_of(key, values));
    root.finish();
    return std::move(plan_);
  }

 private:
  void read_program_options(Section& root) {
    for (const Entry& word : root.list("arguments")) {
      plan_.program.arguments.push_back(word.node().value_exact<std::string>() == "" ? "" : word.text());
    }
    if (const Entry* flags = root.find("cflags")) {
      // One text has spaces between its flags, as --cflags has.
      for (const Entry& element : flags->elements()) {
        const std::string text = element.text();
        for (const std::string_view flag : split(text, flags->node().is_array() ? "" : " \t\n")) {
          plan_.program.compiler_flags.emplace_back(flag);
        }
      }
    }
    for (const Entry& name : root.list("sources")) plan_.program.sources.emplace_back(program_named(name));
    for (const Entry& variable : root.list("env")) {
      blaming(variable, [&](const std::string& text) { isa::set_variable(plan_.program.environment, text); });
    }
    if (const Entry* folder = root.find("sysroot")) plan_.program.sysroot = folder_ / folder->text();
    if (const Entry* rate = root.find("frequency")) {
      blaming(*rate, [&](const std::string& text) { plan_.program.frequency = isa::parse_frequency(text); });
    }
    for (const Entry& ranges : root.list("memory")) {
      blaming(ranges, [&](const std::string& text) { isa::add_ram(text, plan_.program.memory); });
    }
    if (const Entry* count = root.find("iterations")) plan_.program.iterations = count->count(1);
    if (const Entry* count = root.find("skip")) plan_.region.skip = count->count(0);
    if (const Entry* count = root.find("max_instructions")) plan_.region.max_instructions = count->count(1);
    plan_.program.is_stopped_by_caller = root.find("max_instructions") != nullptr && root.find("iterations") == nullptr;
    root.read("as_written", plan_.program.as_written);
    if (const Entry* name = root.find("function")) plan_.region.function = name->text();
  }

  Axis axis_of(const std::string& key, const Entry& values) const {
    Axis axis{key, {}, values.line()};
    if (values.node().is_string()) axis.add_values(values.text());
    if (values.node().is_array()) {
      for (const Entry& value : values.elements()) axis.add_value(setting_text(value));
    }
    if (axis.values.empty()) values.fail(R"(expected a list of values, or a range such as "1..8")");
    if (key == "config") {
      for (std::string& name : axis.values) name = config_named(name, values);
    }
    return axis;
  }

  std::string program_named(const Entry& name) const {
    const std::filesystem::path path = (folder_ / name.text()).lexically_normal();
    std::error_code error;
    if (!is_regular_file(path, error)) name.fail(fmt::format("there is no file '{}'", printable(path.string(), 400)));
    return path;
  }

  std::string config_named(const std::string& name, const Entry& place) const {
    if (pipeline::preset_text(name)) return name;
    std::error_code error;
    if (exists(folder_ / name, error)) return folder_ / name;
    place.fail(fmt::format("there is no preset or file '{}'{}", printable((folder_ / name).string(), 400),
                           did_you_mean(name, pipeline::preset_names())));
  }

  std::string file_;
  std::filesystem::path folder_;
  Plan plan_;
};

}  // namespace

Plan read_plan(const std::filesystem::path& file) {
  return PlanReader{file}.read();
}

}  // namespace fpusim::analysis::sweep
