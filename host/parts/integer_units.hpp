// The latency of an instruction that the host executes itself, where no cache misses.
#pragma once

#include "isa/record.hpp"
#include "pipeline/design/design.hpp"

namespace fpusim::host {

int load_latency(const pipeline::Host& host, const isa::Instruction& load);

struct IntegerTiming {
  int latency;
  int interval;   // cycles until the unit takes another instruction
  bool iterates;  // in the divider, which is also the multiplier if that iterates
};

class MultiplyDivide {
 public:
  explicit MultiplyDivide(const pipeline::Design& design) : host_(design.host), xlen_(design.architecture.xlen) {}

  // Of an integer multiply or divide. Operands of unknown value take the longest.
  IntegerTiming time(const isa::Record& record) const {
    return record.instruction.kind == isa::Kind::divide ? time_divide(record) : time_multiply(record);
  }
  bool depends_on_operands(isa::Kind kind) const {
    if (kind == isa::Kind::multiply) return host_.multiply_bits_per_cycle != 0 || host_.wide_multiply_penalty != 0;
    return kind == isa::Kind::divide && (host_.divide_bits_per_cycle != 0 || host_.divide_shortcut_latency != 0);
  }
  // It has begun.
  void start(const isa::Record& record);

 private:
  IntegerTiming iterating(int latency) const;
  IntegerTiming time_multiply(const isa::Record& record) const;
  IntegerTiming time_divide(const isa::Record& record) const;

  pipeline::Host host_;
  int xlen_;
  std::array<std::uint64_t, 3> last_divide_{};  // its operands, and its width and sign
};

}  // namespace fpusim::host
