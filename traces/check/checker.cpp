#include "traces/check/checker.hpp"

#include <algorithm>
#include <bit>

#include "isa/row.hpp"
#include "traces/check/fp_state.hpp"

namespace fpusim::traces {
namespace {

using isa::Kind;

bool rounds_by_frm(const isa::Instruction& instruction) {
  constexpr std::uint32_t dynamic = isa::operand_bits('m');
  return (instruction.word & dynamic) == dynamic && isa::fp_meaning(instruction.op).has_rounding;
}

}  // namespace

Checker::Checker(const isa::Architecture& architecture, std::string log_name)
    : architecture_(architecture),
      xlen_mask_(isa::low_ones(architecture.xlen)),
      flen_mask_(isa::low_ones(architecture.flen())),
      mismatches_(architecture, std::move(log_name), findings_) {}

void Checker::assume_reset() {
  fcsr_.set_bits({.value = 0, .known = 0xff});
  mode_is_inferred_ = false;
}

void Checker::forget_everything() {
  known_ = bit(0);
  fcsr_ = {};
  mode_is_inferred_ = true;
  batches_ = next_load_ = 0;
  fpu_needs_state_ = true;
}

const isa::FpState* Checker::state_to_load() {
  if (++batches_ < next_load_ || !fpu_needs_state_) return nullptr;
  next_load_ = 2 * batches_;
  std::copy(values_.begin() + isa::first_fp_register, values_.end(), state_.registers.begin());
  state_.fcsr = fpu_fcsr_ =
      static_cast<std::uint8_t>(std::countr_zero(fcsr_.modes) << isa::frm_shift | fcsr_.flags.value);
  differing_ = 0;
  fpu_flags_are_sure_ = true;
  fpu_needs_state_ = false;
  return &state_;
}

[[gnu::flatten]] void Checker::complete_for_fpu(const Step& step, isa::Record& record) {
  const isa::Instruction& instruction = record.instruction;
  const bool by_frm = rounds_by_frm(instruction);
  const bool fpu_refuses =
      instruction.kind == Kind::fp_illegal || (by_frm && (only_mode(fpu_frm()) & legal_modes) == 0);
  if (step.trapped) {
    isa::mark_trapped(record, isa::TrapCause::illegal_instruction, 0, fpu_refuses);
  } else if (fpu_refuses || (by_frm && (fcsr_.modes & legal_modes) == 0)) {
    refuse(step, record);
    isa::mark_trapped(record, isa::TrapCause::illegal_instruction, 0, fpu_refuses);
  } else {
    halves_ = isa::upper_halves_of(instruction, architecture_);
    record.operands = isa::read_operands(instruction, halves_, [this](isa::Register reg) { return operand(reg); });
    if (instruction.kind == Kind::fp_csr) {
      access_csr(step, record);
    } else {
      compute(step, record);
    }
    fpu_fcsr_ = fcsr_after(record, fpu_fcsr_);
  }
}

// The core completed an instruction that must trap.
void Checker::refuse(const Step& step, isa::Record& record) {
  ++findings_.checked;
  mismatches_.missing_trap(step, record);
  absorb(step, record.instruction.rd);
}

// Whether a line has all that a check of it needs. A whole line that lacks a register's write is wrong, not silent.
bool Checker::shows_result(const Step& step, const isa::Instruction& instruction) const {
  if (step.effects == nullptr) return false;
  if (instruction.kind == Kind::fp_store) return step.effects->data_width >= isa::info(instruction.format).width();
  return !step.cut_off || writes_just(*step.effects, instruction.rd, halves_);
}

void Checker::compute(const Step& step, isa::Record& record) {
  const isa::Instruction& instruction = record.instruction;
  const bool is_load = instruction.kind == Kind::fp_load;
  const bool is_access = is_load || instruction.kind == Kind::fp_store;
  Registers sources = (is_access ? 0 : bit(instruction.rs1)) | bit(instruction.rs2) | bit(instruction.rs3);
  for (const isa::Register half : halves_.sources) sources |= bit(half);
  const bool by_frm = rounds_by_frm(instruction);

  if ((sources & ~known_) != 0 || !shows_result(step, instruction)) {
    findings_.unchecked += is_load ? 0 : 1;
    record.unknown = true;
    if (!is_access && !shows_csrs_) fcsr_.flags.forget(~fcsr_.flags.value);
    forget(halves_.rd);
    absorb(step, instruction.rd);
    record.result = operand(instruction.rd) | operand(halves_.rd) << 32;
  } else {
    findings_.checked += is_load ? 0 : 1;
    findings_.results_checked += is_load ? 0 : 1;
    if (is_load) record.operands[1] = shown_value(*step.effects);  // which can be wrong only in its box
    const Agreement agreement = check(step, record, by_frm ? fcsr_.modes & legal_modes : only_mode(fpu_frm()));
    if (by_frm && agreement.modes != 0 && agreement.modes != fcsr_.modes) {
      fcsr_.modes = agreement.modes;
      line_that_gave_mode_ = step.line;
    }
    if (is_load) record.operands[1] = 0;
    record.result = agreement.result.value;
    record.flags = agreement.result.flags;
    const bool same_mode = !by_frm || agreement.mode == fpu_frm();
    record.unknown = !same_mode || (sources & (differing_ | disputed_)) != 0;
    fpu_needs_state_ |= (sources & differing_ & ~disputed_) != 0 || !same_mode;

    const std::uint8_t wrong = wrong_flags(step, record.flags);
    fcsr_.flags.learn(record.flags, record.flags);
    forget(halves_.rd);
    absorb(step, instruction.rd);
    fcsr_.flags.forget(wrong | (shows_csrs_ ? 0 : agreement.unsure_flags));
    raised_flags_ |= record.flags != 0;
    isa::write_result(instruction.rd, halves_, record.result, [&](isa::Register reg, isa::Value golden) {
      if (reg != 0 && values_[reg] != golden) {
        disputed_ |= bit(reg);
        golden_values_[reg] = golden;
      } else if (!record.unknown) {
        differing_ &= ~bit(reg);
      }
    });
  }
  timed_without_operands_ += record.unknown && !is_access ? 1 : 0;
  fpu_flags_are_sure_ &= !record.unknown || is_access;
}

Checker::Agreement Checker::check(const Step& step, const isa::Record& record, Modes modes) {
  const isa::Instruction& instruction = record.instruction;
  Agreement agreement = compare(step, instruction, record.operands, modes);
  if (agreement.modes != 0) [[likely]] {
    return agreement;
  }

  SourceValues other = isa::read_operands(instruction, halves_, [this](isa::Register reg) {
    return (disputed_ & bit(reg)) != 0 ? golden_values_[reg] : operand(reg);
  });
  if (instruction.kind == Kind::fp_load) other = record.operands;
  if (const Agreement second = compare(step, instruction, other, modes); second.modes != 0) return second;

  const isa::FpResult& golden = agreement.result;
  const bool by_frm = rounds_by_frm(instruction);
  mismatches_.wrong_result(step, record,
                           {.golden = golden,
                            .value_is_wrong = !value_agrees(step, instruction, golden.value),
                            .flags_are_wrong = wrong_flags(step, golden.flags) != 0,
                            .flags_before = fcsr_.flags.value,
                            .modes = by_frm ? modes : Modes{0},
                            .line_that_gave_mode = by_frm && mode_is_inferred_ ? line_that_gave_mode_ : 0});
  // The fault may have been in the line that the mode was inferred from.
  if (by_frm && mode_is_inferred_) fcsr_.modes = any_mode;
  agreement.unsure_flags = isa::fflags_mask & ~fcsr_.flags.value;
  return agreement;
}

Checker::Agreement Checker::compare(const Step& step, const isa::Instruction& instruction, const SourceValues& operands,
                                    Modes modes) const {
  Agreement agreement;
  for (Modes rest = modes; rest != 0; rest &= rest - 1) {
    const unsigned mode = std::countr_zero(rest);
    const isa::FpResult golden = isa::execute_fp(instruction, operands, mode, architecture_);
    const bool agrees = value_agrees(step, instruction, golden.value) && wrong_flags(step, golden.flags) == 0;
    if (rest == modes || (agrees && agreement.modes == 0)) {
      agreement.result = golden;
      agreement.mode = mode;
    }
    if (!agrees) continue;
    agreement.modes |= only_mode(mode);
    agreement.unsure_flags |= golden.flags ^ agreement.result.flags;
  }
  return agreement;
}

bool Checker::value_agrees(const Step& step, const isa::Instruction& instruction, isa::Value golden) const {
  const Effects& effects = *step.effects;
  if (!writes_just(effects, instruction.rd, halves_)) return false;
  if (halves_.rd != 0) return pair_in(effects, instruction.rd) == golden;
  if (instruction.kind == Kind::fp_store) {
    return isa::low_bits(effects.data, isa::info(instruction.format).width()) == golden;
  }
  return instruction.rd == 0 || shown_value(effects) == golden;
}

// A core may show fflags whenever a flag is raised, as Spike does, or only when it changes.
std::uint8_t Checker::wrong_flags(const Step& step, std::uint8_t raised) const {
  PartlyKnown expected = fcsr_.flags;
  expected.learn(raised, raised);
  if (step.effects->fflags) return expected.contradicted_by(*step.effects->fflags);
  return shows_csrs_ && !step.cut_off ? fcsr_.flags.contradicted_by(expected.value) : 0;
}

[[gnu::noinline]] void Checker::access_csr(const Step& step, isa::Record& record) {
  const isa::Instruction& instruction = record.instruction;
  const int number = instruction.immediate;
  const int shift = number == isa::csr::frm ? isa::frm_shift : 0;
  const unsigned field = isa::access_fcsr(instruction.word, 0, 0xff).read << shift;
  const bool rs1_is_known = (known_ & bit(instruction.rs1)) != 0;
  const PartlyKnown rs1{static_cast<std::uint8_t>(record.operands[0]), std::uint8_t(rs1_is_known ? 0xff : 0)};

  PartlyKnown before = fcsr_.bits();
  const PartlyKnown read = access_known_fcsr(instruction.word, rs1, before).read;
  const bool shows_read = instruction.rd != 0 && shows_result(step, instruction);
  const isa::Value shown = shows_read ? shown_value(*step.effects) : 0;
  const bool read_is_wrong = shows_read && (step.effects->rd != instruction.rd || shown > 0xff ||
                                            read.contradicted_by(static_cast<unsigned>(shown)) != 0);
  if (shows_read) before.learn(field, static_cast<unsigned>(shown) << shift);
  if (read_is_wrong) before.forget(field);
  const PartlyKnown after = access_known_fcsr(instruction.word, rs1, before).fcsr;

  PartlyKnown written;
  if (step.effects != nullptr && step.effects->fflags) written.learn(isa::fflags_mask, *step.effects->fflags);
  if (step.effects != nullptr && step.effects->frm) {
    written.learn(KnownFcsr::frm_bits, *step.effects->frm << isa::frm_shift);
  }
  const unsigned wrong = after.contradicted_by(written.value) & written.known;

  const bool compared = (shows_read && (read.known << shift & field) != 0) || (written.known & after.known) != 0;
  ++(compared || read_is_wrong ? findings_.checked : findings_.unchecked);
  if (read_is_wrong) {
    mismatches_.wrong_csr(step, record, "reads", shown, read.value);
  } else if (wrong != 0) {
    mismatches_.wrong_csr(step, record, "writes", (written.value & field) >> shift, (after.value & field) >> shift);
  }

  const Modes modes_before = fcsr_.modes;
  fcsr_.set_bits(after);
  absorb(step, instruction.rd);
  PartlyKnown now = fcsr_.bits();
  now.forget(wrong);
  fcsr_.set_bits(now);
  const bool touches_frm = number != isa::csr::fflags && (shows_read || isa::writes_csr(instruction.word));
  if (touches_frm) mode_is_inferred_ = !std::has_single_bit(fcsr_.modes);
  if (!touches_frm) fcsr_.modes = modes_before;

  // In place of an unknown rs1, the FPU gets one that has the effect that the log showed.
  const bool clears = (instruction.word >> 12 & 3) == 3;
  if (!rs1_is_known) record.operands[0] = ((clears ? ~now.value : now.value) & field) >> shift;
  record.result = isa::access_fcsr(instruction.word, 0, fpu_fcsr_).read;
  record.unknown = number != isa::csr::frm && !fpu_flags_are_sure_;
  const bool replaces = (instruction.word >> 12 & 3) == 1;
  fpu_flags_are_sure_ |= replaces && number != isa::csr::frm;
}

// Takes the log's word for what an instruction did. `rd` is the register that it must have written.
void Checker::absorb(const Step& step, isa::Register rd) {
  forget(rd);
  if (step.effects == nullptr) return;
  const Effects& effects = *step.effects;
  if (effects.also_written != 0) absorb_other_writes(effects);
  if (effects.rd != 0) {
    values_[effects.rd] = shown_value(effects);
    known_ |= bit(effects.rd);
    disputed_ &= ~bit(effects.rd);
    if (isa::is_fp(effects.rd)) differing_ |= bit(effects.rd);
  }
  if (effects.csr_width == 0) return;
  shows_csrs_ = true;
  if (effects.fflags) fcsr_.flags.learn(isa::fflags_mask, *effects.fflags);
  if (effects.frm) fcsr_.modes = only_mode(*effects.frm);
}

[[gnu::noinline]] void Checker::absorb_other_writes(const Effects& effects) {
  known_ &= ~effects.also_written;
  for (isa::Register reg = 1; reg < isa::first_fp_register; ++reg) {
    if ((effects.also_written & bit(reg)) == 0) continue;
    values_[reg] = effects.other_values[reg] & xlen_mask_;
    known_ |= bit(reg);
    disputed_ &= ~bit(reg);
  }
}

// The core's FP registers may be narrower or wider than the design's.
isa::Value Checker::shown_value(const Effects& effects) const {
  if (!isa::is_fp(effects.rd)) return effects.value & xlen_mask_;
  return (effects.value | ~isa::low_ones(effects.value_width)) & flen_mask_;
}

}  // namespace fpusim::traces
