// The FPU's instructions, in three tiers that each fall back on the next: the usual case of the commonest rows,
// any case of a binary32 or binary64 row with 64-bit registers, and any instruction at all.
#include <utility>

#include "isa/csr.hpp"
#include "isa/fp_execute.hpp"
#include "isa/fp_on_host.hpp"
#include "isa/hart/handlers.hpp"
#include "isa/zfinx.hpp"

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

Record* access_fp_csr(Core& core, const Step* step, Record* record) {
  if (core.fp_status != FpStatus::dirty) return leave_to_hart(core, step, record);
  const std::uint64_t rs1 = core.registers[step->instruction.rs1];
  const auto before = static_cast<std::uint8_t>(core.frm << frm_shift | core.fflags);
  const auto [read, after] = access_fcsr(step->instruction.word, rs1, before);
  core.frm = after >> frm_shift;
  core.fflags = after & fflags_mask;
  core.set(step->instruction.rd, read);
  begin_record(core, step, record);
  put(record->operands[0], rs1);
  put(record->result, read);
  return proceed(core, step, record);
}

// Returns whether the instruction was legal.
[[gnu::noinline]] bool execute(Core& core, const Instruction& instruction, Record& record) {
  const FpResult result = execute_fp(instruction, record.operands, core.frm, core.architecture);
  core.fflags |= result.flags;
  if (!result.illegal) core.set_whole(instruction.rd, result.value);
  record.flags = result.flags;
  record.result = result.value;
  return !result.illegal;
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

[[gnu::noinline]] bool execute_in_integer_registers(Core& core, const Instruction& instruction, Record& record) {
  const UpperHalves halves = upper_halves_of(instruction, core.architecture);
  record.operands = read_operands(instruction, halves, [&](Register reg) { return core.registers[reg]; });
  if (!execute(core, instruction, record)) return false;
  write_result(instruction.rd, halves, record.result, [&](Register reg, Value value) { core.set_whole(reg, value); });
  return true;
}

Record* zfinx_instruction(Core& core, const Step* step, Record* record) {
  begin_record(core, step, record);
  const bool is_legal = execute_in_integer_registers(core, step->instruction, *record);
  return is_legal ? proceed(core, step, record) : refuse(core, step, record);
}

template <std::size_t index, int flen>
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
    put(record->operands[1], source);
    put(record->result, data);
  } else {
    std::memcpy(&data, pages.host(address), row.bytes);
    const auto image = static_cast<std::uint64_t>(box(data, row.format, flen));
    core.registers[step->instruction.rd] = image;
    put(record->result, image);
  }
  put(record->operands[0], base);
  record->address = address;
  begin_record(core, step, record);
  return proceed(core, step, record);
}

// Reads the registers that a row has, and notes them in the record.
template <std::size_t index>
[[gnu::always_inline]] inline std::array<std::uint64_t, 3> take_operands(const Core& core, const Step* step,
                                                                         Record* record) {
  constexpr bool has_rs2 = table.rows[index].has('T') || table.rows[index].has('t');
  constexpr bool has_rs3 = table.rows[index].has('R');
  const std::uint64_t rs1 = core.registers[step->instruction.rs1];
  const std::uint64_t rs2 = has_rs2 ? core.registers[step->instruction.rs2] : 0;
  const std::uint64_t rs3 = has_rs3 ? core.registers[step->instruction.rs3] : 0;
  put(record->operands[0], rs1);
  if constexpr (has_rs2) put(record->operands[1], rs2);
  if constexpr (has_rs3) put(record->operands[2], rs3);
  return {rs1, rs2, rs3};
}

[[gnu::always_inline]] inline void deliver(Core& core, const Step* step, Record* record, Value image,
                                           std::uint8_t flags) {
  core.registers[step->instruction.rd] = static_cast<std::uint64_t>(image);
  core.fflags |= flags;
  begin_record(core, step, record);
  put(record->result, static_cast<std::uint64_t>(image));
  record->flags = flags;
}

template <std::size_t index>
[[gnu::noinline]] Record* compute(Core& core, const Step* step, Record* record) {
  constexpr const Row& row = table.rows[index];
  const unsigned mode = row.fp.has_rounding ? rounding_mode(step->instruction.word, core.frm) : 0;
  if (mode >= rounding_mode_count || core.fp_status != FpStatus::dirty) [[unlikely]] {
    return any_instruction(core, step, record);
  }
  const auto [rs1, rs2, rs3] = take_operands<index>(core, step, record);
  const auto [image, flags] =
      fp::evaluate<index>({rs1, rs2, rs3, step->instruction.immediate, core.architecture.xlen, 64},
                          environments[core.architecture.flush_subnormals][mode]);
  deliver(core, step, record, image, flags);
  if constexpr (row.has('d')) core.registers[0] = 0;
  return proceed(core, step, record);
}

// Hart::next has given the host's FPU its default modes. This handler calls nothing, and so saves no registers.
template <std::size_t index, int flen>
Record* compute_usual(Core& core, const Step* step, Record* record) {
  constexpr Row row = table.rows[index];
  constexpr Handler otherwise = flen == 64 ? compute<index> : any_instruction;
  if (!core.is_dirty_and_rounds_to_nearest()) [[unlikely]] {
    return otherwise(core, step, record);
  }
  ieee754::Result<ieee754::BitsOf<fp::Golden<row.format>>> result;
  if (!fp::try_usual<index, flen>(take_operands<index>(core, step, record), result)) [[unlikely]] {
    return otherwise(core, step, record);
  }
  deliver(core, step, record, box(result.value, row.format, flen), result.flags);
  return proceed(core, step, record);
}

struct RowHandlers {
  Handler any_mode = any_instruction;
  Handler nearest = any_mode;  // if the instruction's own mode is to nearest, or dynamic
};

template <std::size_t index, int flen>
constexpr RowHandlers handlers_of_row() {
  constexpr const Row& row = table.rows[index];
  if constexpr (row.action != Action::fp || !fp::is_usual(row.format, flen) ||
                !fp::is_usual(row.fp.source_format, flen)) {
    return {};
  } else if constexpr (row.bytes != 0) {
    return {access_memory<index, flen>};
  } else {
    RowHandlers handlers{flen == 64 ? compute<index> : any_instruction};
    if constexpr (fp::is_arithmetic(row.fp.operation)) handlers.nearest = compute_usual<index, flen>;
    return handlers;
  }
}

template <int flen>
constexpr auto handlers = []<std::size_t... index>(std::index_sequence<index...>) {
  return std::array<RowHandlers, table.size>{handlers_of_row<index, flen>()...};
}
(std::make_index_sequence<table.size>{});

}  // namespace

Handler fp_handler_for(const Instruction& instruction, const Architecture& architecture) {
  if (instruction.kind == Kind::fp_csr) return access_fp_csr;
  if (architecture.zfinx) return zfinx_instruction;
  if (architecture.q) return any_instruction;
  const RowHandlers& row = (architecture.d ? handlers<64> : handlers<32>)[static_cast<std::size_t>(instruction.op)];
  return rounding_mode(instruction.word, 0) == 0 ? row.nearest : row.any_mode;
}

}  // namespace fpusim::isa
