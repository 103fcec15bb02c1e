// Rebuilds the operands that a log leaves out, and checks its FP results and flags against the golden model.
//
// It follows two machines. The core that wrote the log is known only as far as the log has shown it. The simulated
// FPU starts from zeros and computes for itself, so it holds the core's value in a register only if it had the core's
// operands; a record that it cannot reproduce is marked unknown.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "isa/fp_execute.hpp"
#include "isa/record.hpp"
#include "traces/check/findings.hpp"
#include "traces/check/known_fcsr.hpp"
#include "traces/check/mismatch_log.hpp"
#include "traces/formats/log_reader.hpp"

namespace fpusim::traces {

class Checker {
 public:
  Checker(const isa::Architecture& architecture, std::string log_name);
  Checker(const Checker&) = delete;
  Checker& operator=(const Checker&) = delete;

  // Fills in a record that has its instruction and pc.
  void complete(const Step& step, isa::Record& record) {
    const isa::Instruction& instruction = record.instruction;
    if (step.trapped || isa::goes_to_fpu(instruction.kind)) return complete_for_fpu(step, record);
    if (instruction.kind == isa::Kind::multiply || instruction.kind == isa::Kind::divide) {
      record.operands = {operand(instruction.rs1), operand(instruction.rs2), 0};
      record.unknown = ((bit(instruction.rs1) | bit(instruction.rs2)) & ~known_) != 0;
    }
    absorb(step, instruction.rd);
  }

  void on_mismatch(MismatchListener listener) { mismatches_.on_mismatch(std::move(listener)); }
  void assume_reset();
  void forget(isa::Register reg) { known_ &= ~bit(reg) | bit(0); }
  void forget_everything();

  // Call before each batch. If the log has shown values that the FPU lacks and needs, this may give a state to load.
  // A load drains the FPU, so they come ever further apart, lest they show in the timing.
  const isa::FpState* state_to_load();

  // Of an integer register, or 0 if it is not known.
  std::uint64_t integer(isa::Register reg) const { return static_cast<std::uint64_t>(operand(reg)); }

  const Findings& findings() const { return findings_; }
  std::uint64_t timed_without_operands() const { return timed_without_operands_; }
  bool missed_flags() const { return raised_flags_ && !shows_csrs_; }
  std::uint64_t line_that_gave_mode() const { return line_that_gave_mode_; }  // 0 unless frm was inferred

 private:
  using Registers = std::uint64_t;  // a bit each
  using SourceValues = std::array<isa::Value, 3>;
  static constexpr Registers bit(isa::Register reg) { return Registers{1} << reg; }

  // The modes under which the golden model agrees with a line.
  struct Agreement {
    Modes modes = 0;
    unsigned mode = 0;              // the first of them, or of those tried if there is none
    isa::FpResult result;           // under that one
    std::uint8_t unsure_flags = 0;  // which they do not all raise alike
  };

  void complete_for_fpu(const Step& step, isa::Record& record);
  void compute(const Step& step, isa::Record& record);
  void access_csr(const Step& step, isa::Record& record);
  void refuse(const Step& step, isa::Record& record);

  bool shows_result(const Step& step, const isa::Instruction& instruction) const;
  Agreement check(const Step& step, const isa::Record& record, Modes modes);
  Agreement compare(const Step& step, const isa::Instruction& instruction, const SourceValues& operands,
                    Modes modes) const;
  bool value_agrees(const Step& step, const isa::Instruction& instruction, isa::Value golden) const;
  std::uint8_t wrong_flags(const Step& step, std::uint8_t raised) const;

  void absorb(const Step& step, isa::Register rd);
  void absorb_other_writes(const Effects& effects);
  isa::Value shown_value(const Effects& effects) const;
  isa::Value operand(isa::Register reg) const { return (known_ & bit(reg)) != 0 ? values_[reg] : 0; }
  unsigned fpu_frm() const { return fpu_fcsr_ >> isa::frm_shift; }

  isa::Architecture architecture_;
  isa::Value xlen_mask_;
  isa::Value flen_mask_;
  isa::UpperHalves halves_;  // of the FP instruction in hand

  // The core.
  std::array<isa::Value, isa::register_count> values_{};
  Registers known_ = bit(0);
  KnownFcsr fcsr_;
  bool mode_is_inferred_ = true;  // from results, since the log has not shown frm
  // A wrong result may be the core's own or a slip in the log, so what follows may have used either value.
  Registers disputed_ = 0;
  std::array<isa::Value, isa::register_count> golden_values_{};

  // The simulated FPU. The host hands it each integer operand, so only FP registers can differ.
  Registers differing_ = 0;  // among the known ones
  std::uint8_t fpu_fcsr_ = 0;
  bool fpu_flags_are_sure_ = true;
  bool fpu_needs_state_ = false;
  std::uint64_t batches_ = 0;
  std::uint64_t next_load_ = 0;
  isa::FpState state_;

  Findings findings_;
  MismatchLog mismatches_;
  std::uint64_t timed_without_operands_ = 0;
  std::uint64_t line_that_gave_mode_ = 0;
  bool shows_csrs_ = false;
  bool raised_flags_ = false;
};

}  // namespace fpusim::traces
