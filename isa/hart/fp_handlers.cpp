// The FPU's instructions. With 64-bit FP registers, each binary32 and binary64 row has a handler of its own;
// all else goes through execute_fp.
#include <utility>

#include "isa/csr.hpp"
#include "isa/fp_execute.hpp"
#include "isa/fp_rows.hpp"
#include "isa/hart/handlers.hpp"

namespace fpusim::isa {
namespace {

// By rounding mode, without and with flushing.
constexpr auto environments = [] {
  std::array<std::array<ieee754::Environment, rounding_mode_count>, 2> all;
  for (unsigned mode = 0; mode < rounding_mode_count; ++mode) {
    all[0][mode] = environment_for(mode, false);
    all[1][mode] = environment_for(mode, true);
  }
  return all;
}();

// Does the work of any FPU instruction that does not touch memory, and returns whether it was legal.
[[gnu::noinline]] bool execute(Core& core, const Instruction& instruction, Record& record) {
  if (instruction.kind == Kind::fp_csr) {
    const auto before = static_cast<std::uint8_t>(core.frm << frm_shift | core.fflags);
    const auto [read, after] = access_fcsr(instruction.word, core.registers[instruction.rs1], before);
    core.frm = after >> frm_shift;
    core.fflags = after & fflags_mask;
    record.result = read;
  } else {
    const FpResult result = execute_fp(instruction, record.operands, core.frm, core.architecture);
    if (result.illegal) return false;
    core.fflags |= result.flags;
    record.flags = result.flags;
    record.result = result.value;
  }
  core.set_whole(instruction.rd, record.result);
  return true;
}

[[gnu::noinline]] Record* any_instruction(Core& core, const Step* step, Record* record) {
  if (core.fp_status != FpStatus::dirty) return leave_to_hart(core, step, record);
  const Instruction& instruction = step->instruction;
  record->operands[0] = core.whole(instruction.rs1);
  record->operands[1] = core.whole(instruction.rs2);
  record->operands[2] = core.whole(instruction.rs3);
  if (instruction.kind == Kind::fp_load || instruction.kind == Kind::fp_store) return access_slowly(core, step, record);
  begin_record(core, step, record);
  return execute(core, instruction, *record) ? proceed(core, step, record) : refuse(core, step, record);
}

template <std::size_t index>
Record* access_memory(Core& core, const Step* step, Record* record) {
  constexpr const Row& row = table.rows[index];
  constexpr bool is_store = row.kind == Kind::fp_store;
  const PageCache& pages = is_store ? core.memory.writes : core.memory.reads;
  const std::uint64_t base = core.registers[step->instruction.rs1];
  const std::uint64_t address = base + immediate_of(step);
  if (!pages.holds(address, row.bytes) || core.fp_status != FpStatus::dirty) [[unlikely]] {
    return any_instruction(core, step, record);
  }
  ieee754::Unsigned<8 * row.bytes> data;
  if constexpr (is_store) {
    const std::uint64_t source = core.registers[step->instruction.rs2];
    data = static_cast<decltype(data)>(source);
    std::memcpy(pages.host(address), &data, row.bytes);
    record->operands[1] = source;
    record->result = data;
  } else {
    std::memcpy(&data, pages.host(address), row.bytes);
    const auto image = static_cast<std::uint64_t>(box(data, row.format, 64));
    core.registers[step->instruction.rd] = image;
    record->result = image;
  }
  record->operands[0] = base;
  record->address = address;
  begin_record(core, step, record);
  return proceed(core, step, record);
}

template <std::size_t index>
Record* compute(Core& core, const Step* step, Record* record) {
  constexpr const Row& row = table.rows[index];
  const Instruction& instruction = step->instruction;
  const unsigned mode = row.fp.has_rounding ? rounding_mode(instruction.word, core.frm) : 0;
  if (mode >= rounding_mode_count || core.fp_status != FpStatus::dirty) [[unlikely]] {
    return any_instruction(core, step, record);
  }
  constexpr bool has_rs2 = row.has('T') || row.has('t');
  constexpr bool has_rs3 = row.has('R');
  const std::uint64_t rs1 = core.registers[instruction.rs1];
  const std::uint64_t rs2 = has_rs2 ? core.registers[instruction.rs2] : 0;
  const std::uint64_t rs3 = has_rs3 ? core.registers[instruction.rs3] : 0;
  begin_record(core, step, record);
  record->operands[0] = rs1;
  if constexpr (has_rs2) record->operands[1] = rs2;
  if constexpr (has_rs3) record->operands[2] = rs3;

  const auto [value, flags] = fp::evaluate<index>({rs1, rs2, rs3, instruction.immediate, core.architecture.xlen, 64},
                                                  environments[core.architecture.flush_subnormals][mode]);
  const auto result = static_cast<std::uint64_t>(value);
  core.registers[instruction.rd] = result;
  if constexpr (row.has('d')) core.registers[0] = 0;
  core.fflags |= flags;
  record->result = result;
  record->flags = flags;
  return proceed(core, step, record);
}

constexpr bool is_common(FpFormat format) {
  return format == FpFormat::f32 || format == FpFormat::f64;
}

template <std::size_t index>
constexpr Handler handler_of_row() {
  constexpr const Row& row = table.rows[index];
  if constexpr (row.action != Action::fp || !is_common(row.format) || !is_common(row.fp.source_format)) {
    return any_instruction;
  } else if constexpr (row.bytes != 0) {
    return access_memory<index>;
  } else {
    return compute<index>;
  }
}

constexpr auto handlers = []<std::size_t... index>(std::index_sequence<index...>) {
  return std::array{handler_of_row<index>()...};
}
(std::make_index_sequence<table.size>{});

}  // namespace

Handler fp_handler_for(const Instruction& instruction, const Architecture& architecture) {
  return architecture.flen() == 64 ? handlers[static_cast<std::size_t>(instruction.op)] : any_instruction;
}

}  // namespace fpusim::isa
