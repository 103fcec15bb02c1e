#include "testbench/verify/description.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "support/error.hpp"
#include "support/text.hpp"
#include "testbench/verify/departures.hpp"
#include "testbench/verify/notation.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

namespace fs = std::filesystem;

constexpr int most_cycles = 100'000'000;
constexpr int longest_latency = 100'000;
constexpr int most_reset_cycles = 10'000;
constexpr std::size_t most_channels = 16;

class Reader {
 public:
  explicit Reader(const fs::path& file) : folder_(file.parent_path()) { result_.file = file; }

  Description read(std::string_view text) {
    const toml::table table = parse_toml(text, result_.file);
    Section root(Entry(table, "", result_.file));
    read_sources(root);
    root.read("nan_boxing", result_.nan_boxing);
    root.read("sign_extension", result_.sign_extension);
    result_.ties = constants_from(root.find("tie"));
    const Entry* ports = root.find("ports");
    const Entry* rounding = root.find("rounding");
    const Entry* timing = root.find("timing");
    const Entry* departures = root.find("departures");
    const std::vector<Entry> operations = root.list("operation");
    root.finish();

    if (result_.sources.top.empty()) lacks("top = \"MODULE\"");
    if (result_.sources.files.empty() && result_.sources.file_lists.empty()) lacks("sources = [\"FILE.v\"]");
    if (ports == nullptr) lacks("a [ports] section");
    if (operations.empty()) lacks("an [[operation]], with op = \"f32_add\" for example");
    read_ports(*ports);
    if (rounding != nullptr) read_rounding(*rounding);
    if (timing != nullptr) read_timing(*timing);
    if (departures != nullptr) {
      Section section(*departures);
      read_departures(section, departures_, modes_);
      read_liberties(section, result_.liberties);
      section.finish();
    }
    for (const Entry& operation : operations) read_operation(operation);
    return std::move(result_);
  }

 private:
  [[noreturn]] void lacks(std::string_view what) const {
    throw InputError(fmt::format("{}: the file needs {}", result_.file, what));
  }

  std::vector<fs::path> paths(const std::vector<Entry>& values, bool folders) const {
    std::vector<fs::path> paths;
    for (const Entry& value : values) {
      const fs::path path = folder_ / value.text();
      std::error_code error;
      if (folders ? !fs::is_directory(path, error) : !fs::is_regular_file(path, error)) {
        value.fail(fmt::format("there is no {} '{}'", folders ? "folder" : "file", printable(path.string(), 400)));
      }
      paths.push_back(path);
    }
    return paths;
  }

  void read_sources(Section& root) {
    Sources& sources = result_.sources;
    sources.named_in = result_.file;
    if (const Entry* top = root.find("top")) sources.top = top->text();
    sources.files = paths(root.list("sources"), false);
    sources.file_lists = paths(root.list("file_lists"), false);
    sources.include_folders = paths(root.list("include"), true);
    sources.defines = definitions_from(root.find("defines"));
    sources.parameters = definitions_from(root.find("parameters"));
    for (const Entry& argument : root.list("verilator")) sources.verilator_arguments.push_back(argument.text());
  }

  static void read_data_pins(Section& section, DataPins& pins) {
    if (const Entry* operands = section.find("operands")) {
      pins.operands = pins_from(operands->elements());
      pins.packed = !operands->node().is_array();
    }
    if (const Entry* result = section.find("result")) pins.result = pin_from(*result);
    const Entry* flags = section.find("flags");
    if (flags == nullptr) return;
    pins.flags = {};
    pins.flag_bus = flags->node().is_table() ? PinName{} : pin_from(*flags);
    if (pins.flag_bus) return;
    Section each(*flags);
    for (int flag = 0; flag < flag_count; ++flag) {
      if (const Entry* pin = each.find(flag_name(flag))) pins.flags[flag] = pin_from(*pin);
    }
    each.finish();
  }

  void read_ports(const Entry& table) {
    Section section(table);
    ControlPins& pins = result_.control;
    PinName reset_n;
    const std::pair<std::string_view, PinName*> singles[] = {
        {"clock", &pins.clock},       {"reset", &pins.reset},         {"reset_n", &reset_n},
        {"enable", &pins.enable},     {"flush", &pins.flush},         {"in_tag", &pins.in_tag},
        {"rounding", &pins.rounding}, {"out_valid", &pins.out_valid}, {"out_ready", &pins.out_ready},
        {"out_tag", &pins.out_tag}};
    for (const auto& [key, pin] : singles) {
      if (const Entry* value = section.find(key)) *pin = pin_from(*value);
    }
    pins.in_valid = pins_from(section.list("in_valid"));
    pins.in_ready = pins_from(section.list("in_ready"));
    read_data_pins(section, result_.data);
    section.finish();
    if (reset_n && pins.reset) table.fail("give reset or reset_n, not both");
    if (reset_n) {
      pins.reset = reset_n;
      pins.reset.inverted = !reset_n.inverted;
    }
    check_protocol(table);
  }

  void check_protocol(const Entry& table) const {
    const ControlPins& pins = result_.control;
    const auto needs = [](const PinName& pin, bool present, std::string_view what) {
      if (pin && !present) throw InputError(fmt::format("{}: this needs ports.{} too", pin.place, what));
    };
    for (const PinName* pin : {&pins.reset, &pins.enable, &pins.flush}) needs(*pin, bool{pins.clock}, "clock");
    needs(pins.out_valid, !pins.in_valid.empty(), "in_valid");
    needs(pins.out_ready, bool{pins.out_valid}, "out_valid");
    needs(pins.in_tag, bool{pins.out_tag}, "out_tag");
    needs(pins.out_tag, bool{pins.in_tag}, "in_tag");
    needs(pins.out_tag, bool{pins.out_valid}, "out_valid");
    if (pins.enable && pins.out_ready) table.fail("give enable or out_ready, not both; the other can go under [tie]");
    if (!pins.in_ready.empty() && pins.in_ready.size() != pins.in_valid.size()) {
      table.fail("in_valid must name as many pins as in_ready");
    }
    if (pins.in_valid.size() > 1 && (result_.data.packed || pins.in_valid.size() != result_.data.operands.size())) {
      table.fail("in_valid must name one pin, or one for each of the listed operands");
    }
    if (pins.in_valid.size() > most_channels) table.fail("too many pins in in_valid");
  }

  void read_rounding(const Entry& table) {
    if (!result_.control.rounding) table.fail("these codes need ports.rounding; a fixed mode goes in departures.modes");
    for (const auto& [name, code] : table.members()) {
      result_.rounding_codes.emplace_back(named(rounding_named, name, code),
                                          code.number(0, std::numeric_limits<int>::max()));
    }
    std::ranges::sort(result_.rounding_codes);
  }

  void read_latency(Section& section, std::optional<int>& latency) const {
    const Entry* value = section.find("latency");
    if (value == nullptr) return;
    latency = value->number(0, longest_latency);
    if (latency != 0 && !result_.control.clock) value->fail("a latency needs ports.clock");
  }

  void read_timing(const Entry& table) {
    Section section(table);
    Timing& timing = result_.timing;
    read_latency(section, latency_);
    section.read("interval", timing.interval, 1, longest_latency);
    section.read("max_in_flight", timing.max_in_flight, 1, longest_latency);
    section.read("timeout", timing.timeout, 1, most_cycles);
    if (const Entry* cycles = section.find("reset_cycles")) {
      timing.reset_cycles = timing.shortest_reset = cycles->number(1, most_reset_cycles);
    }
    section.read("hold_inputs", timing.hold_inputs);
    section.read("sticky_valid", timing.sticky_valid);
    section.finish();
    if (timing.sticky_valid) timing.max_in_flight = 1;
  }

  std::string name_for(const Entry* given, const std::string& operation) {
    const auto taken = [&](const std::string& name) {
      return std::ranges::count(result_.capabilities, name, &Capability::name) != 0;
    };
    std::string name = given != nullptr ? given->text() : operation;
    while (given == nullptr && taken(name)) name = fmt::format("{}.{}", operation, ++repeats_[operation] + 1);
    if (given == nullptr) return name;
    const bool plain =
        std::ranges::all_of(name, [](unsigned char c) { return std::isalnum(c) || c == '_' || c == '.'; });
    if (!plain) given->fail("a name has only letters, digits, '_' and '.'");
    if (taken(name) || name == "idle" || name == "flush" || name == "wait") given->fail("this name is taken");
    return name;
  }

  void read_operation(const Entry& table) {
    Section section(table);
    const Entry* op = section.find("op");
    if (op == nullptr) table.fail("needs an op, such as op = \"f32_add\"");
    const ieee754::Operation operation = named(operation_named, op->text(), *op);
    Capability capability{name_for(section.find("name"), operation.name()), table.line(), operation};
    capability.modes = modes_;
    capability.data = result_.data;
    capability.latency = latency_;
    capability.departures = departures_;
    // Conversions in RISC-V, x86 and Arm hardware all raise inexact.
    capability.exact = is_integer(operation.result_type());
    capability.pins = constants_from(section.find("pins"));
    read_data_pins(section, capability.data);
    const auto types = operation.operand_types();
    for (const Entry& operand : section.list("negate")) {
      const int index = operand.number(1, static_cast<int>(types.size())) - 1;
      if (is_integer(types[index])) operand.fail("an integer operand cannot be negated");
      capability.negated[index] = true;
    }
    section.read("exact", capability.exact);
    read_latency(section, capability.latency);
    read_departures(section, capability.departures, capability.modes);
    section.finish();

    const DataPins& pins = capability.data;
    if (!pins.result) lacks("ports.result");
    if (!pins.packed && pins.operands.size() < types.size()) {
      table.fail(fmt::format("{} has {}, but ports.operands names {}", operation.name(),
                             counted(types.size(), "operand"), pins.operands.size()));
    }
    result_.capabilities.push_back(std::move(capability));
  }

  fs::path folder_;
  Description result_;
  std::map<std::string, int> repeats_;  // of each op that has had to be numbered
  // What each operation starts from.
  Departures departures_;
  std::vector<Rounding> modes_;
  std::optional<int> latency_;
};

}  // namespace

Description read_description(const fs::path& file) {
  return parse_description(read_text(file, largest_toml), file);
}

Description parse_description(std::string_view text, const fs::path& file) {
  return Reader(file).read(text);
}

}  // namespace fpusim::testbench::verify
