// Which unit takes an instruction, and for how long. Both engines and the host read these.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "isa/csr.hpp"
#include "isa/record.hpp"
#include "pipeline/design/cuts.hpp"
#include "pipeline/design/units.hpp"
#include "pipeline/timing/exact_exit.hpp"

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
  std::uint8_t addend_lead = 0;  // cycles before this result at which a multiply-add may issue with it as the addend
  // A divide or a root with div.exact_exit. The hardware does not know its latency at issue, so it books no result
  // port.
  bool may_stop = false;

  // The least latency that the hardware must reckon with at issue.
  int least_latency() const { return may_stop ? divide_overhead : latency; }
};

// The timing of an operation on particular operands.
struct Timing {
  Rule rule;  // with the latency and the interval that it really has
  bool exits_early = false;
  bool held = false;  // for the subnormal penalty
};

class Rules {
 public:
  explicit Rules(const Design& design);

  // For operands that are normal numbers, and a result that is not exact.
  const Rule& operator[](const isa::Instruction& instruction) const {
    const bool computes = instruction.kind >= isa::Kind::fp_add && instruction.kind <= isa::Kind::fp_misc;
    return by_instruction_[computes ? isa::kind_count + static_cast<std::size_t>(instruction.op)
                                    : static_cast<std::size_t>(instruction.kind)];
  }
  const Rule& of(Operation operation, isa::FpFormat format) const {
    return by_operation_[static_cast<std::size_t>(operation)][static_cast<std::size_t>(format)];
  }
  int addend_lead(const isa::Instruction& producer) const { return (*this)[producer].addend_lead; }

  // With an early exit, a stop at a zero remainder and the subnormal penalty taken into account.
  Timing actual(Operation operation, isa::FpFormat format, isa::FpFormat source_format,
                const std::array<isa::Value, 3>& operands) const;
  // A quick test, which may give false in doubt: these operands leave the timing as it usually is.
  bool is_plainly_usual(const isa::Record& record) const {
    const Quick& quick = quick_[static_cast<std::size_t>(record.instruction.op)];
    bool is_usual = quick.operands != 0;
    for (int i = 0; i < quick.operands; ++i) {
      const std::uint64_t top = static_cast<std::uint64_t>(record.operands[i]) & quick.top_mask;
      is_usual = is_usual && top - quick.least_normal < quick.normals;
    }
    if (!is_usual || quick.leading_one == 0) return is_usual;
    const auto significand = [&](int i) {
      return (static_cast<std::uint64_t>(record.operands[i]) & (quick.leading_one - 1)) | quick.leading_one;
    };
    return !has_exact_quotient(significand(0), significand(1));
  }
  // A record of unknown values has the usual rule, as an operation with `fixed_time` does.
  Timing actual(const isa::Record& record) const {
    const Rule& usual = (*this)[record.instruction];
    if (!usual.depends_on_operands || record.unknown || is_plainly_usual(record)) return {usual};
    if (design_.architecture.zfinx) return actual_in_zfinx(record);
    const isa::FpMeaning& meaning = isa::fp_meaning(record.instruction.op);
    return actual(meaning.operation, record.instruction.format, meaning.source_format, record.operands);
  }

 private:
  // The bits of a register that hold each part of a number.
  struct Masks {
    isa::Value box;
    isa::Value exponent;
    isa::Value sign;
    isa::Value leading_one;  // of a normal number's significand, just above the fraction
  };

  // With 64-bit registers, the box and the exponent of a normal number lie in one range.
  struct Quick {
    int operands = 0;  // none if there is no such test
    std::uint64_t top_mask = 0;
    std::uint64_t least_normal = 0;
    std::uint64_t normals = 0;
    std::uint64_t leading_one = 0;  // of a significand, for a divide that may stop
  };

  Timing actual_in_zfinx(const isa::Record& record) const;

  Design design_;
  std::array<Masks, isa::fp_format_count> masks_{};
  std::array<std::array<Rule, isa::fp_format_count>, operation_count> by_operation_;
  std::vector<Quick> quick_;          // by row of the instruction table
  std::vector<Rule> by_instruction_;  // by kind; and then, for what the units compute, by row of the instruction table
};

// Whether a CSR access that goes to the FPU touches the flags, and so waits for every result.
constexpr bool accesses_flags(const isa::Instruction& instruction) {
  return instruction.immediate != isa::csr::frm;
}

}  // namespace fpusim::pipeline
