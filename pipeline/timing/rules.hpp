// Which unit takes an instruction, and for how long. Both engines and the host read these.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "isa/csr.hpp"
#include "isa/instruction.hpp"
#include "pipeline/design/units.hpp"

namespace fpusim::pipeline {

// Longer than any latency, and a power of two.
inline constexpr int horizon = 128;

// The common sorts of instruction. Code that is told the sort drops the checks that cannot matter to it.
enum class Route : std::uint8_t {
  any,
  plain_integer,      // not a divide, a read of the cycle count or an access to a data cache
  fp_memory,          // an FP load or store, with no data cache
  fp_registers_only,  // an add, a multiply or a multiply-add, whose timing does not depend on its operands
};

template <Route Known>
constexpr bool goes_to_fpu(const isa::Instruction& instruction) {
  return Known == Route::any ? isa::goes_to_fpu(instruction.kind) : Known != Route::plain_integer;
}

constexpr bool uses_memory(isa::Kind kind) {
  using enum isa::Kind;
  return kind == load || kind == store || kind == atomic || kind == fp_load || kind == fp_store;
}

struct alignas(8) Rule {
  std::uint8_t latency = 1;
  std::uint8_t interval = 1;
  Unit unit = Unit::none;
  bool depends_on_operands = false;
  Route route = Route::any;
  Path path = Path::misc;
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
    const bool computes = instruction.kind >= isa::Kind::fp_add && instruction.kind <= isa::Kind::fp_misc;
    return by_instruction_[computes ? isa::kind_count + static_cast<std::size_t>(instruction.op)
                                    : static_cast<std::size_t>(instruction.kind)];
  }
  const Rule& of(Operation operation, isa::FpFormat format) const {
    return by_operation_[static_cast<std::size_t>(operation)][static_cast<std::size_t>(format)];
  }
  const Rule& early_exit() const { return early_exit_; }

  // Needed only where the rule says that it depends on the operands.
  OperandEffect effect(Operation operation, isa::FpFormat source_format,
                       const std::array<isa::Value, 3>& operands) const;
  OperandEffect effect(const isa::Instruction& instruction, const std::array<isa::Value, 3>& operands) const {
    const isa::FpMeaning& meaning = isa::fp_meaning(instruction.op);
    return effect(meaning.operation, meaning.source_format, operands);
  }

 private:
  Design design_;
  Rule early_exit_;
  std::array<std::array<Rule, isa::fp_format_count>, operation_count> by_operation_;
  std::vector<Rule> by_instruction_;  // by kind; and then, for what the units compute, by row of the instruction table
};

// Whether a CSR access that goes to the FPU touches the flags, and so waits for every result.
constexpr bool accesses_flags(const isa::Instruction& instruction) {
  return instruction.immediate != isa::csr::frm;
}

}  // namespace fpusim::pipeline
