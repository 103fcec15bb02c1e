// An ELF that was stripped of its ISA may be for Zfinx, whose instructions are encoded as F's. Such a program gives
// itself away by computing with FP registers that it never wrote.
#pragma once

#include <cstdint>
#include <optional>

#include "isa/record.hpp"

namespace fpusim::isa {

class ZfinxWatch {
 public:
  void observe(const Batch& batch) {
    if (is_settled_) return;
    for (const Record& record : batch.records) observe(record.instruction, record.pc);
    for (const Visit visit : batch.walk) {
      for (const LegStep& step : visit.leg().steps) observe(step.instruction, step.pc);
    }
  }

  // The pc of the first instruction that did so.
  std::optional<std::uint64_t> suspect() const { return suspect_; }

 private:
  void observe(const Instruction& instruction, std::uint64_t pc) {
    if (is_settled_ || !goes_to_fpu(instruction.kind)) return;
    // Zfinx has no FP loads, stores or moves.
    is_settled_ = instruction.kind == Kind::fp_load || instruction.kind == Kind::fp_store ||
                  fp_meaning(instruction.op).operation == FpOperation::move_from_integer;
    if (is_settled_) return;
    for (const Register source : {instruction.rs1, instruction.rs2, instruction.rs3}) {
      if (is_fp(source) && (written_ >> source & 1) == 0) suspect_ = pc;
    }
    written_ |= std::uint64_t{1} << instruction.rd;
    is_settled_ = suspect_.has_value();
  }

  bool is_settled_ = false;
  std::uint64_t written_ = 0;  // a bit for each register
  std::optional<std::uint64_t> suspect_;
};

}  // namespace fpusim::isa
