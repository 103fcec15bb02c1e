#include "testbench/verify/description.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <charconv>

#include "ieee754/text.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

namespace fs = std::filesystem;

// A unit with 200 operations takes 30 KB. The limit also bounds how deeply the parser recurses on a dotted key.
constexpr std::size_t largest_file = 64 * 1024;
constexpr int most_cycles = 100'000'000;
constexpr int longest_latency = 100'000;
constexpr int most_reset_cycles = 10'000;
constexpr int highest_bit = 1 << 20;

// A value in the file, which knows its own place.
class Value {
 public:
  Value(const toml::node& node, std::string key, const std::string& file)
      : node_(&node), key_(std::move(key)), file_(&file) {}

  const toml::node& node() const { return *node_; }
  std::string line() const { return fmt::format("{}:{}", *file_, node_->source().begin.line); }
  std::string place() const { return key_.empty() ? *file_ : fmt::format("{}: {}", line(), key_); }
  [[noreturn]] void fail(std::string_view cause) const { throw InputError(fmt::format("{}: {}", place(), cause)); }

  std::string text() const {
    auto text = node_->value_exact<std::string>();
    if (!text || text->empty()) fail("expected text in quotes");
    return *text;
  }

  bool flag() const {
    const auto flag = node_->value_exact<bool>();
    if (!flag) fail("expected true or false");
    return *flag;
  }

  int number(int low, int high) const {
    const auto number = node_->value_exact<std::int64_t>();
    if (!number || *number < low || *number > high) {
      fail(fmt::format("expected a whole number from {} to {}", low, with_separators(high)));
    }
    return static_cast<int>(*number);
  }

  // The position of the text among `names`.
  int choice(const std::vector<std::string_view>& names) const {
    const auto found = std::ranges::find(names, text());
    if (found == names.end()) {
      fail(fmt::format("'{}' is not one of {}", printable(text()), joined({names.begin(), names.end()}, ", ")));
    }
    return static_cast<int>(found - names.begin());
  }

  // A list's elements, or a lone value as a list of one.
  std::vector<Value> elements() const {
    if (!node_->is_array()) return {*this};
    std::vector<Value> values;
    for (const toml::node& element : *node_->as_array()) values.emplace_back(element, key_, *file_);
    return values;
  }

  std::vector<std::pair<std::string, Value>> members() const {
    if (!node_->is_table()) fail("expected a table, such as { name = value }");
    std::vector<std::pair<std::string, Value>> members;
    for (const auto& [key, child] : *node_->as_table()) {
      const std::string name(key.str());
      members.emplace_back(name, Value(child, (key_.empty() ? "" : key_ + ".") + printable(name), *file_));
    }
    return members;
  }

 private:
  const toml::node* node_;
  std::string key_;
  const std::string* file_;
};

// A table whose keys are known: any that nobody asks for is an error.
class Section {
 public:
  explicit Section(const Value& table) : table_(table), members_(table.members()) {}

  const Value* find(std::string_view key) {
    known_.push_back(key);
    const auto member = std::ranges::find(members_, key, &std::pair<std::string, Value>::first);
    return member == members_.end() ? nullptr : &member->second;
  }

  std::vector<Value> list(std::string_view key) {
    const Value* value = find(key);
    return value != nullptr ? value->elements() : std::vector<Value>{};
  }

  void read(std::string_view key, bool& target) {
    if (const Value* value = find(key)) target = value->flag();
  }

  void read(std::string_view key, int& target, int low, int high) {
    if (const Value* value = find(key)) target = value->number(low, high);
  }

  void finish() const {
    for (const auto& [key, value] : members_) {
      if (std::ranges::count(known_, key) != 0) continue;
      const std::string hint = did_you_mean(key, known_);
      value.fail("unknown key" +
                 (hint.empty() ? "; here can be " + joined({known_.begin(), known_.end()}, ", ") : hint));
    }
  }

 private:
  Value table_;
  std::vector<std::pair<std::string, Value>> members_;
  std::vector<std::string_view> known_;
};

PinName pin_named(std::string_view whole, const Value& value) {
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
    int bit = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), bit);
    if (error != std::errc{} || end != digits.end() || bit < 0 || bit > highest_bit) refuse();
    return bit;
  };
  const std::size_t colon = range.find(':');
  const int high = index(trim(range.substr(0, colon)));
  pin.low = colon == std::string_view::npos ? high : index(trim(range.substr(colon + 1)));
  if (pin.low > high) refuse();
  pin.width = high - pin.low + 1;
  return pin;
}

PinName pin_from(const Value& value) {
  return pin_named(value.text(), value);
}

std::vector<PinName> pins_from(const std::vector<Value>& values) {
  std::vector<PinName> pins;
  for (const Value& value : values) pins.push_back(pin_from(value));
  return pins;
}

std::optional<Bits> constant_from(const Value& value) {
  if (value.node().is_boolean()) return Bits(value.flag());
  const auto number = value.node().value_exact<std::int64_t>();
  if (number == -1) return std::nullopt;
  if (number >= 0) return Bits(*number);
  const std::string text = value.node().value_or("");
  const auto bits =
      text.starts_with("0x") ? ieee754::parse_hex_digits(text.substr(2), ieee754::max_width) : std::nullopt;
  if (!bits) value.fail("expected a number such as 3, 0b11 or \"0xffffffffffffffff\", or -1 for all ones");
  return bits;
}

std::vector<Constant> constants_from(const Value* table) {
  std::vector<Constant> constants;
  if (table == nullptr) return constants;
  for (const auto& [name, value] : table->members())
    constants.push_back({pin_named(name, value), constant_from(value)});
  return constants;
}

template <class Thing>
Thing named(Thing (*look_up)(std::string_view), std::string_view name, const Value& value) {
  try {
    return look_up(name);
  } catch (const InputError& error) {
    value.fail(error.what());
  }
}

// As Verilog would have it. Text is passed on as it is, so that it can be "8'hff".
std::vector<std::pair<std::string, std::string>> definitions_from(const Value* table) {
  std::vector<std::pair<std::string, std::string>> definitions;
  if (table == nullptr) return definitions;
  if (!table->node().is_table()) {
    for (const Value& element : table->elements()) {
      const std::string text = element.text();
      const std::size_t equals = std::min(text.find('='), text.size());
      definitions.emplace_back(text.substr(0, equals), text.substr(std::min(equals + 1, text.size())));
    }
    return definitions;
  }
  for (const auto& [name, value] : table->members()) {
    const toml::node& node = value.node();
    if (!node.is_string() && !node.is_number() && !node.is_boolean())
      value.fail("expected a number, or text in quotes");
    std::string text = node.value_or("");
    if (node.is_floating_point()) text = fmt::format("{:#}", node.value_or(0.0));
    if (node.is_integer() || node.is_boolean()) text = std::to_string(node.value_or(std::int64_t{0}));
    definitions.emplace_back(name, text);
  }
  return definitions;
}

class Reader {
 public:
  explicit Reader(const fs::path& file) : folder_(file.parent_path()) { result_.file = file; }

  Description read(std::string_view text) {
    toml::table table;
    try {
      table = toml::parse(text);
    } catch (const toml::parse_error& error) {
      throw InputError(fmt::format("{}:{}: {}", result_.file, error.source().begin.line, error.description()));
    }
    Section root(Value(table, "", result_.file));
    read_sources(root);
    root.read("nan_boxing", result_.nan_boxing);
    root.read("sign_extension", result_.sign_extension);
    result_.ties = constants_from(root.find("tie"));
    const Value* ports = root.find("ports");
    const Value* rounding = root.find("rounding");
    const Value* timing = root.find("timing");
    const Value* departures = root.find("departures");
    const std::vector<Value> operations = root.list("operation");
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
      section.finish();
    }
    for (const Value& operation : operations) read_operation(operation);
    return std::move(result_);
  }

 private:
  [[noreturn]] void lacks(std::string_view what) const {
    throw InputError(fmt::format("{}: the file needs {}", result_.file, what));
  }

  std::vector<fs::path> paths(const std::vector<Value>& values, bool folders) const {
    std::vector<fs::path> paths;
    for (const Value& value : values) {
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
    if (const Value* top = root.find("top")) sources.top = top->text();
    sources.files = paths(root.list("sources"), false);
    sources.file_lists = paths(root.list("file_lists"), false);
    sources.include_folders = paths(root.list("include"), true);
    sources.defines = definitions_from(root.find("defines"));
    sources.parameters = definitions_from(root.find("parameters"));
    for (const Value& argument : root.list("verilator")) sources.verilator_arguments.push_back(argument.text());
  }

  static void read_data_pins(Section& section, DataPins& pins) {
    if (const Value* operands = section.find("operands")) {
      pins.operands = pins_from(operands->elements());
      pins.packed = !operands->node().is_array();
    }
    if (const Value* result = section.find("result")) pins.result = pin_from(*result);
    const Value* flags = section.find("flags");
    if (flags == nullptr) return;
    pins.flags = {};
    pins.flag_bus = flags->node().is_table() ? PinName{} : pin_from(*flags);
    if (pins.flag_bus) return;
    Section each(*flags);
    for (int flag = 0; flag < flag_count; ++flag) {
      if (const Value* pin = each.find(flag_name(flag))) pins.flags[flag] = pin_from(*pin);
    }
    each.finish();
  }

  void read_ports(const Value& table) {
    Section section(table);
    ControlPins& pins = result_.control;
    PinName reset_n;
    const std::pair<std::string_view, PinName*> singles[] = {
        {"clock", &pins.clock},       {"reset", &pins.reset},         {"reset_n", &reset_n},
        {"enable", &pins.enable},     {"flush", &pins.flush},         {"in_tag", &pins.in_tag},
        {"rounding", &pins.rounding}, {"out_valid", &pins.out_valid}, {"out_ready", &pins.out_ready},
        {"out_tag", &pins.out_tag}};
    for (const auto& [key, pin] : singles) {
      if (const Value* value = section.find(key)) *pin = pin_from(*value);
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

  void check_protocol(const Value& table) const {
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

  void read_rounding(const Value& table) {
    if (!result_.control.rounding) table.fail("these codes need ports.rounding; a fixed mode goes in departures.modes");
    for (const auto& [name, code] : table.members()) {
      result_.rounding_codes.emplace_back(named(rounding_named, name, code),
                                          code.number(0, std::numeric_limits<int>::max()));
    }
    std::ranges::sort(result_.rounding_codes);
  }

  void read_latency(Section& section, std::optional<int>& latency) const {
    const Value* value = section.find("latency");
    if (value == nullptr) return;
    latency = value->number(0, longest_latency);
    if (latency != 0 && !result_.control.clock) value->fail("a latency needs ports.clock");
  }

  void read_timing(const Value& table) {
    Section section(table);
    Timing& timing = result_.timing;
    read_latency(section, latency_);
    section.read("interval", timing.interval, 1, longest_latency);
    section.read("max_in_flight", timing.max_in_flight, 1, longest_latency);
    section.read("timeout", timing.timeout, 1, most_cycles);
    section.read("reset_cycles", timing.reset_cycles, 1, most_reset_cycles);
    section.read("hold_inputs", timing.hold_inputs);
    section.read("sticky_valid", timing.sticky_valid);
    section.finish();
    if (timing.sticky_valid) timing.max_in_flight = 1;
  }

  static void read_departures(Section& section, Departures& departures, std::vector<Rounding>& modes) {
    ieee754::Environment& env = departures.environment;
    if (const Value* profile = section.find("profile")) {
      env.profile = static_cast<ieee754::Profile>(profile->choice({profile_names().begin(), profile_names().end()}));
    }
    if (const Value* tininess = section.find("tininess")) {
      const bool before = tininess->choice({"before", "after"}) == 0;
      env.tininess = before ? ieee754::Tininess::before_rounding : ieee754::Tininess::after_rounding;
    }
    section.read("flush_to_zero", env.flush_to_zero);
    section.read("denormals_are_zero", env.denormals_are_zero);
    section.read("default_nan", env.default_nan);
    section.read("any_nan", departures.any_nan);
    section.read("any_zero_sign", departures.any_zero_sign);
    section.read("any_invalid_integer", departures.any_invalid_integer);
    section.read("unchecked_boxes", departures.unchecked_boxes);
    if (const Value* ignored = section.find("ignore_flags")) {
      std::vector<std::string_view> names(flag_count);
      for (int flag = 0; flag < flag_count; ++flag) names[flag] = flag_name(flag);
      departures.ignored_flags = 0;
      for (const Value& name : ignored->elements())
        departures.ignored_flags |= static_cast<Flags>(1 << name.choice(names));
    }
    if (const Value* ulps = section.find("ulps")) {
      departures.ulps = ulps->node().value<double>();
      if (!ulps->node().is_number() || !(departures.ulps > 0)) ulps->fail("expected a number above zero");
    }
    if (const Value* listed = section.find("modes")) {
      modes.clear();
      for (const Value& name : listed->elements()) modes.push_back(named(rounding_named, name.text(), name));
      if (modes.empty()) listed->fail("name at least one mode");
      std::ranges::sort(modes);
      modes.erase(std::unique(modes.begin(), modes.end()), modes.end());
    }
  }

  std::string name_for(const Value* given, const std::string& operation) const {
    const auto taken = [&](const std::string& name) {
      return std::ranges::count(result_.capabilities, name, &Capability::name) != 0;
    };
    std::string name = given != nullptr ? given->text() : operation;
    for (int copy = 2; given == nullptr && taken(name); ++copy) name = fmt::format("{}.{}", operation, copy);
    if (given == nullptr) return name;
    const bool plain =
        std::ranges::all_of(name, [](unsigned char c) { return std::isalnum(c) || c == '_' || c == '.'; });
    if (!plain) given->fail("a name has only letters, digits, '_' and '.'");
    if (taken(name) || name == "idle" || name == "flush" || name == "wait") given->fail("this name is taken");
    return name;
  }

  void read_operation(const Value& table) {
    Section section(table);
    const Value* op = section.find("op");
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
    for (const Value& operand : section.list("negate")) {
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

  static constexpr std::size_t most_channels = 16;

  fs::path folder_;
  Description result_;
  // What each operation starts from.
  Departures departures_;
  std::vector<Rounding> modes_;
  std::optional<int> latency_;
};

}  // namespace

Description read_description(const fs::path& file) {
  return parse_description(read_text(file, largest_file), file);
}

Description parse_description(std::string_view text, const fs::path& file) {
  return Reader(file).read(text);
}

}  // namespace fpusim::testbench::verify
