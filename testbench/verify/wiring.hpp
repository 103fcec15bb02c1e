// A description's pin names, found among the unit's real ports and checked against them.
#pragma once

#include <span>

#include "testbench/verify/description.hpp"

namespace fpusim::testbench::verify {

struct PinValue {
  Field field;
  AnyBits value;
};

struct OperandWiring {
  Field field;
  AnyBits upper;  // the bits of the field above the operand
  bool boxed = false;
  bool sign_extended = false;
  int channel = 0;
};

struct OperationWiring {
  std::vector<OperandWiring> operands;
  std::vector<Field> unused_operands;
  std::vector<PinValue> pins;
  Field result;
  Field flag_bus;
  std::array<Field, flag_count> flags;
  Flags visible_flags = 0;
  std::vector<Rounding> modes;
  std::optional<int> latency;

  Flags read_flags() const {
    if (flag_bus) return static_cast<Flags>(flag_bus.get());
    Flags raised = 0;
    for (int flag = 0; flag < flag_count; ++flag) {
      if (flags[flag] && flags[flag].is_set()) raised |= static_cast<Flags>(1 << flag);
    }
    return raised;
  }
};

// One input handshake. It may have no ready, and in a unit of fixed latency no valid either.
struct Channel {
  Field valid;
  Field ready;
};

struct Wiring {
  Field clock;
  Field reset;
  Field enable;
  Field flush;
  std::vector<Channel> channels;
  Field in_tag;
  Field rounding;
  Field out_valid;
  Field out_ready;
  Field out_tag;
  std::array<std::uint64_t, rounding_count> rounding_codes{};
  std::vector<PinValue> defaults;           // the ties, and zero on pins that only some operations drive
  std::vector<OperationWiring> operations;  // in the order of the description's
  std::vector<std::string> warnings;
};

// The result refers to `ports`. Throws InputError, with the module's real ports where a name is wrong.
Wiring wire(const Description& description, std::span<const Port> ports);

// In the result port: as RISC-V's fclass does, a class takes a bit each.
int result_width(const ieee754::Operation& operation);

}  // namespace fpusim::testbench::verify
