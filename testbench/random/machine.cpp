#include "testbench/random/machine.hpp"

#include "isa/csr.hpp"
#include "isa/fp_execute.hpp"
#include "isa/row.hpp"
#include "isa/zfinx.hpp"
#include "traces/check/fp_state.hpp"

namespace fpusim::testbench {

using isa::Kind;

isa::Record& Machine::execute(const isa::Instruction& instruction, isa::Value data) {
  isa::Record& record = records.emplace_back();
  record.instruction = instruction;
  record.pc = pc_;
  const isa::UpperHalves halves = isa::upper_halves_of(instruction, architecture_);
  record.operands = isa::read_operands(instruction, halves, [this](isa::Register reg) { return value_of(reg); });
  record.address =
      static_cast<std::uint64_t>(isa::low_bits(record.operands[0] + instruction.immediate, architecture_.xlen));
  if (isa::goes_to_fpu(instruction.kind)) {
    execute_in_fpu(record, data);
  } else {
    execute_in_host(record, data);
  }

  traces::apply(record, fp);
  const isa::Register rd = record.instruction.rd;
  if (rd != 0 && !isa::is_fp(rd)) {
    isa::write_result(rd, halves, record.result, [this](isa::Register reg, isa::Value value) {
      integers_[reg] = static_cast<std::uint64_t>(value);
    });
  }
  pc_ += record.redirects && !record.trapped ? instruction.immediate : isa::length_of(instruction.word);
  return record;
}

void Machine::execute_in_fpu(isa::Record& record, isa::Value data) {
  const isa::Instruction& instruction = record.instruction;
  if (instruction.kind == Kind::fp_csr) {
    record.result = isa::access_fcsr(instruction.word, integers_[instruction.rs1], fp.fcsr).read;
    return;
  }
  const std::array<isa::Value, 3> operands =
      instruction.kind == Kind::fp_load ? std::array<isa::Value, 3>{0, data} : record.operands;
  const isa::FpResult result = isa::execute_fp(instruction, operands, fp.fcsr >> isa::frm_shift, architecture_);
  record.result = result.value;
  record.flags = result.flags;
  if (result.illegal) isa::mark_trapped(record, isa::TrapCause::illegal_instruction, instruction.word, true);
}

void Machine::execute_in_host(isa::Record& record, isa::Value data) const {
  const isa::Row& row = isa::row_of(record.instruction.op);
  record.result = isa::low_bits(data, architecture_.xlen);
  record.redirects = row.kind == Kind::jump || (row.kind == Kind::branch && (data & 1) != 0);
  if (row.action == isa::Action::illegal) {
    isa::mark_trapped(record, isa::TrapCause::illegal_instruction, record.instruction.word, false);
  } else if (row.action == isa::Action::call) {
    isa::mark_trapped(record, isa::TrapCause::user_call, 0, false);
  }
}

}  // namespace fpusim::testbench
