// Which unit takes an instruction, and for how long. Both engines and the host read these.
#pragma once

#include <array>
#include <cstdint>

#include "isa/instruction.hpp"
#include "pipeline/design.hpp"

namespace fpusim::pipeline {

// Longer than any latency, and a power of two.
inline constexpr int horizon = 128;

struct Rule {
  std::uint8_t latency = 1;
  std::uint8_t interval = 1;
  Unit unit = Unit::none;
  bool depends_on_operands = false;
};

// What the operands' values do to the timing.
struct OperandEffect {
  bool exits_early = false;
  bool held = false;  // for the subnormal penalty
};

class Rules {
 public:
  explicit Rules(const Design& design);

  // For operands that are normal numbers.
  const Rule& operator[](const isa::Instruction& instruction) const {
    return rules_[static_cast<std::size_t>(instruction.kind)][static_cast<std::size_t>(instruction.format)];
  }
  static Rule early_exit();

  // Needed only where the rule says that it depends on the operands.
  OperandEffect effect(const isa::Instruction& instruction, const std::array<isa::Value, 3>& operands) const;

 private:
  Design design_;
  std::array<std::array<Rule, 8>, isa::kind_count> rules_;
};

// Of a CSR access that goes to the FPU: whether it touches the flags, and so waits for every result.
constexpr bool accesses_flags(const isa::Instruction& instruction) {
  constexpr int frm = 2;
  return instruction.immediate != frm;
}

}  // namespace fpusim::pipeline
