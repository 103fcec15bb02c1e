#include "host/engines/dataflow.hpp"

#include <fmt/format.h>

#include "host/parts/moves.hpp"
#include "pipeline/stages/request.hpp"
#include "pipeline/timing/rules.hpp"

namespace fpusim::host {
namespace {

isa::Register source_of(const isa::Instruction& instruction, int index) {
  return std::array{instruction.rs1, instruction.rs2, instruction.rs3}[index];
}

isa::FcsrAccess fcsr_access_of(const isa::Record& record, std::uint8_t fcsr) {
  const auto rs1 = record.instruction.rs1 == 0 ? 0 : static_cast<std::uint64_t>(record.operands[0]);
  return isa::access_fcsr(record.instruction.word, rs1, fcsr);
}

bool reads_frm(const isa::Instruction& instruction) {
  return pipeline::rounding_of(instruction, isa::dynamic_rounding) == isa::dynamic_rounding;
}

}  // namespace

Mismatch used_too_soon(const char* what, std::optional<std::uint64_t> readable, std::uint64_t used,
                       const NumberedRecord& user) {
  return blame({"operands",
                what,
                {"cluster", readable ? fmt::format("readable from cycle {}", *readable) : "not started"},
                {"host", fmt::format("read in cycle {}", used)}},
               &user);
}

Dataflow::Dataflow(const pipeline::Design& design, const char* side)
    : architecture_(design.architecture),
      flen_(design.architecture.flen()),
      read_delay_(design.fpu.bypass ? 0 : 1),
      bypasses_moves_(design.host.kind == pipeline::HostKind::out_of_order && design.out_of_order.move_bypass),
      side_(side) {}

void Dataflow::enter(const isa::Record& record, std::uint64_t number) {
  const isa::Instruction& instruction = record.instruction;
  FpForwarding::Writers forwarded;
  if (architecture_.zfinx)
    forwarded = forwarding_.pass(instruction, isa::upper_halves_of(instruction, architecture_), number);
  // A cluster has no decoder, so the host traps on its own.
  if (instruction.kind == isa::Kind::fp_illegal || !isa::goes_to_fpu(instruction.kind)) return;

  Entry& entry = entries_.emplace_back(Entry{{record, number}, forwarded});
  for (int index = 0; index < pipeline::operand_count; ++index) {
    const isa::Register source = source_of(instruction, index);
    if (isa::is_fp(source)) entry.writers[index] = last_writers_[source - isa::first_fp_register];
  }
  if (isa::is_fp(instruction.rd)) last_writers_[instruction.rd - isa::first_fp_register] = number;

  if (instruction.kind == isa::Kind::fp_load) {
    entry.result.value = isa::box(record.result, instruction.format, flen_);
    entry.is_done = true;
  } else if (instruction.kind == isa::Kind::fp_csr) {
    frm_ = fcsr_access_of(record, static_cast<std::uint8_t>(frm_ << isa::frm_shift)).fcsr >> isa::frm_shift;
  } else if (instruction.kind != isa::Kind::fp_store) {
    entry.result = {0, std::nullopt, number};
    // A log that starts midway may not have shown the mode that its core had. Any legal one then does for timing.
    const std::uint8_t rounding = pipeline::rounding_of(instruction, frm_);
    expect("illegal", false, rounding >= isa::rounding_mode_count, entry);
    entry.rounding = rounding < isa::rounding_mode_count ? rounding : 0;
  }
}

void Dataflow::read(std::uint64_t number, std::uint64_t cycle) {
  Entry& entry = entries_[index_of(number)];
  entry.is_done = true;
  entry.cycle = cycle;
  retire();
}

void Dataflow::squash(std::uint64_t first) {
  for (Entry& entry : entries_) {
    if (entry.number < first || entry.record.instruction.kind == isa::Kind::fp_load) continue;
    entry.is_done = false;
    entry.result = {0, std::nullopt, entry.number};
  }
}

void Dataflow::load_state(const isa::FpState& state) {
  finish();
  for (std::size_t i = 0; i < registers_.size(); ++i) registers_[i] = {isa::low_bits(state.registers[i], flen_)};
  fcsr_ = state.fcsr;
  frm_ = state.fcsr >> isa::frm_shift;
}

void Dataflow::commit_before(std::uint64_t number) {
  first_uncommitted_ = number;
  retire();
}

void Dataflow::finish() {
  if (!entries_.empty()) commit_before(entries_.back().number + 1);
  if (entries_.empty()) return;
  throw blame({"result", "progress", {"host", "finished"}, {side_, "not finished"}}, &entries_.front());
}

pipeline::ClusterRequest Dataflow::request(std::uint64_t number) const {
  const Entry& entry = entries_[index_of(number)];
  const pipeline::Computation computation = pipeline::computation_of(entry.record.instruction, entry.rounding);
  return {.valid = true,
          .operation = static_cast<std::uint8_t>(computation.operation),
          .format = static_cast<std::uint8_t>(computation.format),
          .source_format = static_cast<std::uint8_t>(computation.source_format),
          .rounding = computation.rounding,
          .variant = computation.variant,
          .a = operand(entry, 0).value,
          .b = operand(entry, 1).value,
          .c = operand(entry, 2).value,
          .fixed_time = entry.record.unknown};
}

void Dataflow::check(std::uint64_t number, const pipeline::ClusterResult& result) {
  const Entry& entry = entries_[index_of(number)];
  expect("is_fp", isa::gives_fp(entry.record.instruction), result.is_fp, entry);
  expect("mask", true, result.mask, entry);
  expect("value", isa::boxed_result(entry.record.instruction, entry.record.result, architecture_), result.value, entry);
  expect("flags", entry.record.flags, result.flags, entry);
  ++(entry.record.unknown ? counts_.unchecked : counts_.checked);
}

void Dataflow::deliver(std::uint64_t number, const pipeline::ClusterResult& result, std::uint64_t issued,
                       std::uint64_t cycle) {
  Entry& entry = entries_[index_of(number)];
  entry.is_done = true;
  entry.issued = issued;
  entry.cycle = cycle;
  entry.result = {result.value, cycle + read_delay_};
  if (is_bypassed(entry)) entry.result.readable = operand(entry, 0).readable;
  entry.flags = result.flags;
  retire();
}

std::size_t Dataflow::index_of(std::uint64_t number) const {
  const auto found = std::ranges::lower_bound(entries_, number, {}, &Entry::number);
  if (found == entries_.end() || found->number != number) {
    throw Mismatch{"operands", "instruction", {"cluster", "not in flight"}, {"host", fmt::format("#{}", number)}};
  }
  return found - entries_.begin();
}

Dataflow::Operand Dataflow::operand(const Entry& entry, int index) const {
  if (architecture_.zfinx) return operand_in_zfinx(entry, index);
  const isa::Register source = source_of(entry.record.instruction, index);
  if (!isa::is_fp(source)) return {source == 0 ? 0 : entry.record.operands[index]};
  // No later write to the register can have retired, since the reader has not.
  const std::optional<std::uint64_t>& writer = entry.writers[index];
  if (!writer || *writer < entries_.front().number) return registers_[source - isa::first_fp_register];
  const Entry& written = entries_[index_of(*writer)];
  return !written.is_done && is_bypassed(written) ? operand(written, 0) : written.result;
}

// A reader may take such a move's source, and so has the value as soon as the move has it.
bool Dataflow::is_bypassed(const Entry& entry) const {
  return bypasses_moves_ && copied_by(entry.record.instruction, architecture_) != 0;
}

// A result that has retired was equal to the golden one, or else is one that the records had no value for.
Dataflow::Operand Dataflow::operand_in_zfinx(const Entry& entry, int index) const {
  const isa::Record& record = entry.record;
  if (const std::optional<std::uint64_t>& number = entry.writers[index]; number && *number >= entries_.front().number) {
    const Entry& writer = entries_[index_of(*number)];
    if (!writer.record.unknown) return writer.result;
  }
  return {isa::boxed_operands(record.instruction, record.operands, architecture_)[index]};
}

void Dataflow::retire() {
  for (; !entries_.empty() && entries_.front().is_done; entries_.pop_front()) {
    const Entry& entry = entries_.front();
    if (entry.number >= first_uncommitted_) return;
    const isa::Instruction& instruction = entry.record.instruction;
    if (instruction.kind == isa::Kind::fp_store) {
      retire_store(entry);
    } else if (instruction.kind == isa::Kind::fp_csr) {
      retire_fcsr_access(entry);
    } else if (instruction.kind != isa::Kind::fp_load) {
      if (entry.issued < frm_readable_ && reads_frm(instruction)) {
        throw used_too_soon("frm", frm_readable_, entry.issued, entry);
      }
      fcsr_ |= entry.flags;
      flags_readable_ = std::max(flags_readable_, entry.cycle);  // a host may forward them
    }
    if (isa::is_fp(instruction.rd)) registers_[instruction.rd - isa::first_fp_register] = entry.result;
  }
}

void Dataflow::retire_store(const Entry& entry) const {
  const Operand data = operand(entry, 1);
  if (data.readable > entry.cycle) throw used_too_soon("rs2", data.readable, entry.cycle, entry);
  const int width = isa::info(entry.record.instruction.format).width();
  expect("store_value", entry.record.result, isa::low_bits(data.value, width), entry);
}

void Dataflow::retire_fcsr_access(const Entry& entry) {
  const isa::Instruction& instruction = entry.record.instruction;
  if (pipeline::accesses_flags(instruction) && flags_readable_ > entry.cycle) {
    throw used_too_soon("fflags", flags_readable_, entry.cycle, entry);
  }
  const isa::FcsrAccess access = fcsr_access_of(entry.record, fcsr_);
  expect("fcsr", entry.record.result, access.read, entry);
  if ((access.fcsr ^ fcsr_) >> isa::frm_shift != 0) frm_readable_ = entry.cycle + 1;
  fcsr_ = access.fcsr;
}

void Dataflow::expect(const char* field, isa::Value golden, isa::Value got, const Entry& entry) const {
  if (golden == got || entry.record.unknown) return;
  throw blame({"result", field, {"golden", fmt::format("{:#x}", golden)}, {side_, fmt::format("{:#x}", got)}}, &entry);
}

}  // namespace fpusim::host
