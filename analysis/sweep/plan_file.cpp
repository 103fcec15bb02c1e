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
#include "traces/replay/suite.hpp"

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

std::string text_or_empty(const Entry& value) {
  return value.node().value_exact<std::string>() == "" ? "" : value.text();
}

// As --vary takes it. One value of `cflags` is any number of flags: a text, or a list.
std::string value_text(const std::string& key, const Entry& value) {
  if (key != "cflags") return setting_text(value);
  std::vector<std::string> flags;
  for (const Entry& flag : value.elements()) flags.push_back(text_or_empty(flag));
  return fmt::to_string(fmt::join(flags, " "));
}

double weight_in(const Entry& entry) {
  const double weight = entry.node().is_number() ? entry.node().value_or(0.0) : 0;
  if (weight >= 1e-9 && weight <= 1e9) return weight;
  entry.fail("expected a number from 1e-9 to 1e9");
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
    read_program_options(root, plan_.usual);
    for (const Entry& entry : root.list("programs")) read_program(entry);
    if (const Entry* name = root.find("config")) plan_.config = config_named(name->text(), *name);
    root.read("synth", plan_.synthesize);
    for (const auto& [key, value] : leaves_of(root.find("set"))) {
      plan_.settings.push_back({key + '=' + setting_text(value), value.line()});
    }
    for (const auto& [key, values] : leaves_of(root.find("vary"))) plan_.vary(axis_of(key, values));
    read_baseline(root.find("baseline"));
    root.finish();
    return std::move(plan_);
  }

 private:
  void read_program(const Entry& entry) {
    if (!entry.node().is_table()) {
      plan_.add_programs(program_named(entry));
      return;
    }
    Section section(entry);
    const Entry* file = section.find("file");
    const Entry* name = section.find("name");
    const Entry* weight = section.find("weight");
    Workload nameless;
    const std::span<Workload> added =
        file != nullptr ? plan_.add_programs(program_named(*file)) : std::span{&nameless, 1};
    read_program_options(section, added.front());
    section.finish();
    if (file == nullptr) entry.fail(R"(a program needs its file, as in file = "fft.c")");
    if (name != nullptr && added.size() > 1) name->fail("the suite is several programs, which keep their own names");
    for (Workload& program : added) {
      program.options = added.front().options;
      program.region = added.front().region;
      if (name != nullptr) program.name = name->text();
      if (weight != nullptr) program.weight = weight_in(*weight);
      if (std::ranges::count(plan_.programs, program.name, &Workload::name) == 1) continue;
      entry.fail(fmt::format("two programs are called '{}'; give this one a name", printable(program.name, 200)));
    }
  }

  // A program's own keys replace those at the top of the file, but add to its flags, sources, variables and memory.
  void read_program_options(Section& root, Workload& program) {
    if (const Entry* words = root.find("arguments")) {
      program.options.arguments.clear();
      for (const Entry& word : words->elements()) program.options.arguments.push_back(text_or_empty(word));
    }
    if (const Entry* name = root.find("compiler")) program.options.compiler = compiler_named(name->text());
    if (const Entry* flags = root.find("cflags")) {
      // One text has spaces between its flags, as --cflags has.
      for (const Entry& element : flags->elements()) {
        const std::string text = element.text();
        for (const std::string_view flag : split(text, flags->node().is_array() ? "" : " \t\n")) {
          program.options.compiler_flags.emplace_back(flag);
        }
      }
    }
    for (const Entry& name : root.list("sources")) program.options.sources.emplace_back(file_named(name));
    for (const Entry& variable : root.list("env")) {
      blaming(variable, [&](const std::string& text) { isa::set_variable(program.options.environment, text); });
    }
    if (const Entry* folder = root.find("sysroot")) program.options.sysroot = folder_ / folder->text();
    if (const Entry* rate = root.find("frequency")) {
      blaming(*rate, [&](const std::string& text) { program.options.frequency = isa::parse_frequency(text); });
    }
    for (const Entry& ranges : root.list("memory")) {
      blaming(ranges, [&](const std::string& text) { isa::add_ram(text, program.options.memory); });
    }
    root.read("as_written", program.options.as_written);
    read_region(root, program);
  }

  static void read_region(Section& root, Workload& program) {
    const Entry* iterations = root.find("iterations");
    const Entry* most = root.find("max_instructions");
    if (iterations != nullptr) program.options.iterations = iterations->count(1);
    if (most != nullptr) program.region.max_instructions = most->count(1);
    if (iterations != nullptr || most != nullptr) {
      program.options.is_stopped_by_caller = iterations == nullptr && program.options.iterations == 1;
    }
    if (const Entry* count = root.find("skip")) program.region.skip = count->count(0);
    const Entry* function = root.find("function");
    const Entry* marked = root.find("marked");
    if (function == nullptr && marked == nullptr) return;
    program.region.function = function != nullptr ? function->text() : "";
    program.region.marked = marked != nullptr && marked->flag();
    if (function != nullptr && program.region.marked)
      function->fail("this and `marked` each choose the region; give one of them");
  }

  void read_baseline(const Entry* baseline) {
    if (baseline == nullptr) return;
    if (!baseline->node().is_table()) {
      plan_.baseline.push_back({baseline->text(), baseline->place()});
      return;
    }
    for (const auto& [key, value] : leaves_of(baseline)) {
      plan_.baseline.push_back({key + '=' + located(key, value_text(key, value), value), value.place()});
    }
  }

  Axis axis_of(const std::string& key, const Entry& values) const {
    Axis axis{key, {}, values.line()};
    if (values.node().is_string()) axis.add_values(values.text());
    if (values.node().is_array()) {
      for (const Entry& value : values.elements()) axis.add_value(value_text(key, value));
    }
    if (axis.values.empty()) values.fail(R"(expected a list of values, or a range such as "1..8")");
    for (std::string& value : axis.values) value = located(key, value, values);
    return axis;
  }

  // The value of a varied key, which may be a path from this file's folder.
  std::string located(const std::string& key, const std::string& value, const Entry& place) const {
    if (key == "config") return config_named(value, place);
    return key == "compiler" ? compiler_named(value) : value;
  }

  // A bare name is looked for on the PATH.
  std::string compiler_named(const std::string& name) const {
    return name.find('/') == std::string::npos ? name : (folder_ / name).string();
  }

  std::string program_named(const Entry& name) const {
    std::error_code error;
    const bool is_built_in = traces::names_suite(name.text()) || traces::names_kernel(name.text());
    if (!is_built_in || is_regular_file(folder_ / name.text(), error)) return file_named(name);
    if (traces::names_kernel(name.text())) blaming(name, traces::kernel_digest);
    return name.text();
  }

  std::string file_named(const Entry& name) const {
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
