#include "testbench/verify/wiring.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "support/error.hpp"
#include "support/text.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

constexpr int class_count = 10;
constexpr int riscv_mode_count = 5;
constexpr int widest_control = 32;

[[noreturn]] void fail(const PinName& pin, const std::string& cause) {
  throw InputError(fmt::format("{}: {}", pin.place, cause));
}

// A line for each: "  input  [31:0] a_i".
std::string list_ports(std::span<const Port> ports) {
  std::vector<std::string> lines;
  for (const Port& port : ports) {
    const std::string range = port.width > 1 ? fmt::format("[{}:0]", port.width - 1) : "";
    lines.push_back(fmt::format("  {:<6} {:>7} {}", port.is_input ? "input" : "output", range, port.name));
  }
  return joined(lines, "\n");
}

class Electrician {
 public:
  Electrician(const Description& description, std::span<const Port> ports) : description_(description), ports_(ports) {}

  Wiring finish() {
    wire_control();
    wire_rounding();
    shared_operands_ = operand_fields(description_.data, true);
    for (const Capability& capability : description_.capabilities) wiring_.operations.push_back(connect(capability));
    for (const Constant& tie : description_.ties) wiring_.defaults.push_back(setting(tie, true));
    gather_unused_operands();
    warn_of_loose_inputs();
    return std::move(wiring_);
  }

 private:
  const Port& find(const PinName& pin) const {
    const auto port = std::ranges::find(ports_, pin.port, &Port::name);
    if (port != ports_.end()) return *port;
    std::vector<std::string> names;
    for (const Port& other : ports_) names.push_back(other.name);
    const std::string hint = did_you_mean(pin.port, names);
    fail(pin, fmt::format("{} has no port '{}'{}\nIts ports are:\n{}", description_.sources.top, printable(pin.port),
                          hint, list_ports(ports_)));
  }

  // An exclusive field shares no input bit with another such.
  Field field(const PinName& pin, Direction direction, bool exclusive = true) {
    if (!pin) return {};
    // An element of an unpacked array is a port of its own.
    const auto element = std::ranges::find(ports_, fmt::format("{}[{}]", pin.port, pin.low), &Port::name);
    const bool is_element = pin.width == 1 && element != ports_.end();
    const Port& port = is_element ? *element : find(pin);
    const int low = is_element ? 0 : pin.low;
    if (port.is_input != direction) {
      fail(pin, fmt::format("{} is an {} of {}, but an {} is needed", port.name, port.is_input ? "input" : "output",
                            description_.sources.top, direction == input ? "input" : "output"));
    }
    const int width = pin.width != 0 && !is_element ? pin.width : port.width;
    if (low + width > port.width) {
      fail(pin, fmt::format("{} has bits {} to 0, so there is no bit {}", port.name, port.width - 1, low + width - 1));
    }
    if (pin.inverted && width != 1) {
      fail(pin, fmt::format("only one bit can be inverted, and {} has {}", port.name, width));
    }
    if (direction == input) claim(pin, port, low, width, exclusive);
    return {port, low, width, pin.inverted};
  }

  void claim(const PinName& pin, const Port& port, int low, int width, bool exclusive) {
    std::vector<const PinName*>& owners = owners_[&port];
    owners.resize(port.width);
    for (int bit = low; exclusive && bit < low + width; ++bit) {
      if (owners[bit] != nullptr) fail(pin, fmt::format("{} is already driven by {}", port.name, owners[bit]->place));
      owners[bit] = &pin;
    }
  }

  Field one_bit(const PinName& pin, Direction direction) {
    const Field found = field(pin, direction);
    if (found && found.width() != 1) {
      fail(pin, fmt::format("{0} has {1} bits, but one is needed, such as \"{0}[0]\"", pin.port, found.width()));
    }
    return found;
  }

  Field number(const PinName& pin, Direction direction, int widest, bool exclusive = true) {
    const Field found = field(pin, direction, exclusive);
    if (pin.inverted) fail(pin, "only a control pin or a flag can be inverted");
    if (found.width() > widest) {
      fail(pin, fmt::format("{0} has {1} bits, and at most {2} can be used: name some, as in \"{0}[{3}:0]\"", pin.port,
                            found.width(), widest, widest - 1));
    }
    return found;
  }

  PinValue setting(const Constant& constant, bool exclusive) {
    const Field target = number(constant.pin, input, ieee754::max_width, exclusive);
    const AnyBits mask = mask_of(target.width());
    const AnyBits value = constant.value.value_or(mask);
    if (value > mask) fail(constant.pin, fmt::format("the value does not fit in {}", counted(target.width(), "bit")));
    return {target, value};
  }

  void wire_control() {
    const ControlPins& pins = description_.control;
    wiring_.clock = one_bit(pins.clock, input);
    wiring_.reset = one_bit(pins.reset, input);
    wiring_.enable = one_bit(pins.enable, input);
    wiring_.flush = one_bit(pins.flush, input);
    wiring_.channels.resize(std::max<std::size_t>(pins.in_valid.size(), 1));
    for (std::size_t i = 0; i < pins.in_valid.size(); ++i) wiring_.channels[i].valid = one_bit(pins.in_valid[i], input);
    for (std::size_t i = 0; i < pins.in_ready.size(); ++i) {
      wiring_.channels[i].ready = one_bit(pins.in_ready[i], output);
    }
    wiring_.out_valid = one_bit(pins.out_valid, output);
    wiring_.out_ready = one_bit(pins.out_ready, input);
    wiring_.in_tag = number(pins.in_tag, input, widest_control);
    wiring_.out_tag = number(pins.out_tag, output, widest_control);
    if (wiring_.in_tag.width() != wiring_.out_tag.width()) {
      fail(pins.out_tag,
           fmt::format("{} has {}, but {} has {}", pins.out_tag.port, counted(wiring_.out_tag.width(), "bit"),
                       pins.in_tag.port, wiring_.in_tag.width()));
    }
  }

  void wire_rounding() {
    const PinName& pin = description_.control.rounding;
    wiring_.rounding = number(pin, input, widest_control);
    const std::uint64_t code_count = std::uint64_t{1} << wiring_.rounding.width();
    auto codes = description_.rounding_codes;
    if (codes.empty()) {
      for (std::uint64_t code = 0; code < std::min<std::uint64_t>(riscv_mode_count, code_count); ++code) {
        codes.emplace_back(static_cast<Rounding>(code), code);
      }
    }
    for (const auto& [mode, code] : codes) {
      if (code >= code_count) {
        fail(pin, fmt::format("{} has {}, too few for rounding.{} = {}", pin.port,
                              counted(wiring_.rounding.width(), "bit"), name_of(mode), code));
      }
      wiring_.rounding_codes[static_cast<int>(mode)] = code;
      modes_.push_back(mode);
    }
  }

  std::vector<Field> operand_fields(const DataPins& pins, bool exclusive) {
    std::vector<Field> fields;
    if (!pins.packed) {
      for (const PinName& pin : pins.operands) fields.push_back(number(pin, input, ieee754::max_width, exclusive));
      return fields;
    }
    int count = 1;
    for (const Capability& capability : description_.capabilities) {
      if (!capability.data.packed || capability.data.operands[0].place != pins.operands[0].place) continue;
      count = std::max(count, static_cast<int>(capability.operation.operand_types().size()));
    }
    const Field bus = number(pins.operands[0], input, count * ieee754::max_width, exclusive);
    if (bus.width() % count != 0) {
      fail(pins.operands[0],
           fmt::format("{} bits cannot be shared equally by {} operands: list the slice of each", bus.width(), count));
    }
    for (int i = 0; i < count; ++i) fields.push_back(bus.part(i * bus.width() / count, bus.width() / count));
    return fields;
  }

  void connect_operands(const Capability& capability, OperationWiring& wired) {
    const std::vector<Field> fields = operand_fields(capability.data, false);
    const auto types = capability.operation.operand_types();
    for (std::size_t i = 0; i < types.size(); ++i) {
      const PinName& pin = capability.data.operands[capability.data.packed ? 0 : i];
      const int room = fields[i].width();
      if (room < types[i].width) {
        fail(pin, fmt::format("{} has {} for operand {} of {}, which needs {}", pin.port, counted(room, "bit"), i + 1,
                              capability.name, types[i].width));
      }
      OperandWiring operand{fields[i], mask_of(room) ^ mask_of(types[i].width)};
      operand.boxed = room > types[i].width && description_.nan_boxing && !is_integer(types[i]);
      operand.sign_extended = room > types[i].width && description_.sign_extension && is_integer(types[i]);
      if (wiring_.channels.size() > 1) {
        operand.channel = static_cast<int>(std::ranges::find(shared_operands_, fields[i]) - shared_operands_.begin());
        if (operand.channel >= std::ssize(wiring_.channels)) fail(pin, "this operand has no pin in ports.in_valid");
      }
      wired.operands.push_back(operand);
    }
  }

  void connect_outputs(const Capability& capability, OperationWiring& wired) {
    const DataPins& pins = capability.data;
    wired.result = number(pins.result, output, ieee754::max_width);
    if (const int needed = result_width(capability.operation); wired.result.width() < needed) {
      fail(pins.result, fmt::format("{} has {}, but the result of {} needs {}", pins.result.port,
                                    counted(wired.result.width(), "bit"), capability.name, needed));
    }
    wired.flag_bus = number(pins.flag_bus, output, ieee754::max_width);
    if (wired.flag_bus && wired.flag_bus.width() != flag_count) {
      fail(pins.flag_bus, fmt::format("{0} has {1}, but fflags has 5. Name each flag's bit instead: "
                                      "flags = {{ inexact = \"{0}[0]\", ... }}",
                                      pins.flag_bus.port, counted(wired.flag_bus.width(), "bit")));
    }
    for (int flag = 0; flag < flag_count; ++flag) {
      wired.flags[flag] = one_bit(pins.flags[flag], output);
      if (wired.flag_bus || wired.flags[flag]) wired.visible_flags |= static_cast<Flags>(1 << flag);
    }
  }

  std::vector<Rounding> modes_of(const Capability& capability) const {
    if (capability.modes.empty()) return modes_;
    for (const Rounding mode : capability.modes) {
      if (wiring_.rounding ? std::ranges::count(modes_, mode) != 0 : capability.modes.size() == 1) continue;
      throw InputError(fmt::format("{}: {} cannot be asked to round {}: {}", capability.place, capability.name,
                                   name_of(mode),
                                   wiring_.rounding ? "give that mode a code under [rounding]"
                                                    : "with no ports.rounding, an operation has one mode"));
    }
    return capability.modes;
  }

  OperationWiring connect(const Capability& capability) {
    OperationWiring wired;
    connect_operands(capability, wired);
    connect_outputs(capability, wired);
    wired.modes = modes_of(capability);
    wired.latency = wiring_.clock ? capability.latency : 0;
    for (const Constant& constant : capability.pins) {
      wired.pins.push_back(setting(constant, false));
      const PinValue zero{wired.pins.back().field, AnyBits{}};
      if (std::ranges::count(wiring_.defaults, zero.field, &PinValue::field) == 0) wiring_.defaults.push_back(zero);
    }
    return wired;
  }

  void gather_unused_operands() {
    std::vector<Field> all = shared_operands_;
    for (const OperationWiring& operation : wiring_.operations) {
      for (const OperandWiring& operand : operation.operands) {
        if (std::ranges::count(all, operand.field) == 0) all.push_back(operand.field);
      }
    }
    for (OperationWiring& operation : wiring_.operations) {
      for (const Field& candidate : all) {
        if (std::ranges::count(operation.operands, candidate, &OperandWiring::field) != 0) continue;
        operation.unused_operands.push_back(candidate);
      }
    }
  }

  void warn_of_loose_inputs() {
    std::vector<std::string> loose;
    for (const Port& port : ports_) {
      if (port.is_input && !owners_.contains(&port)) loose.push_back(port.name);
    }
    if (loose.empty()) return;
    wiring_.warnings.push_back(fmt::format("{}: nothing drives {}, which will stay at 0; list such inputs under [tie]",
                                           description_.file, joined(loose, ", ")));
  }

  const Description& description_;
  std::span<const Port> ports_;
  Wiring wiring_;
  std::vector<Field> shared_operands_;
  std::vector<Rounding> modes_;
  std::map<const Port*, std::vector<const PinName*>> owners_;
};

}  // namespace

Wiring wire(const Description& description, std::span<const Port> ports) {
  return Electrician(description, ports).finish();
}

int result_width(const ieee754::Operation& operation) {
  const ieee754::Type& type = operation.result_type();
  return type.kind == ieee754::Type::Kind::value_class ? class_count : type.width;
}

}  // namespace fpusim::testbench::verify
