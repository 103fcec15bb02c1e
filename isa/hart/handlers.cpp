// The integer instructions. Each row of the table gets a handler of its own, with the row's function inlined.
#include "isa/hart/handlers.hpp"

#include <type_traits>
#include <utility>

#include "isa/boxing.hpp"
#include "isa/csr.hpp"
#include "isa/table.hpp"
#include "isa/zcmp.hpp"

namespace fpusim::isa {
namespace {

template <int bytes>
using Unsigned =
    std::tuple_element_t<std::countr_zero(unsigned{bytes}), std::tuple<uint8_t, uint16_t, uint32_t, uint64_t>>;

constexpr std::uint64_t sign_extend(std::uint64_t value, int bytes) {
  const int spare = 64 - 8 * bytes;
  return static_cast<std::int64_t>(value << spare) >> spare;
}

// In RV32 this may leave the address space. It then misses the page caches, and access_slowly wraps it.
std::uint64_t address_of(const Core& core, const Step* step) {
  return core.registers[step->instruction.rs1] + immediate_of(step);
}

// The commonest handlers are not chosen for x0, and so save a store.
template <bool rd_may_be_zero = false>
[[gnu::always_inline]] inline void finish(Core& core, const Step* step, Record* record, std::uint64_t result) {
  core.registers[step->instruction.rd] = result;
  if (rd_may_be_zero) core.registers[0] = 0;
  begin_record(core, step, record);
  put(record->result, result);
}

[[gnu::noinline]] Record* stop_at_target(Core& core, const Step* step, Record* end) {
  if (step->target == nullptr) {
    core.unlinked = step;
  } else {
    core.recent_target(step->target->pc) = step->target;  // which saves the next batch a search
  }
  return stop_at(core, core.to_xlen(step->pc + immediate_of(step)), end);
}

[[gnu::always_inline]] inline Record* go_to_target(Core& core, const Step* step, Record* next) {
  const Step* target = step->target;
  if (target == nullptr || next >= core.limit) [[unlikely]] {
    return stop_at_target(core, step, next);
  }
  return target->handler(core, target, next);
}

// X is the type of an integer register, and U the one that the function computes in.
template <class X, class U, U (*function)(U, U), bool has_rs2, Kind kind>
Record* compute(Core& core, const Step* step, Record* record) {
  const auto a = static_cast<U>(core.registers[step->instruction.rs1]);
  const auto b = static_cast<U>(has_rs2 ? core.registers[step->instruction.rs2] : immediate_of(step));
  if constexpr (kind == Kind::multiply || kind == Kind::divide) {
    put(record->operands[0], core.registers[step->instruction.rs1]);
    put(record->operands[1], core.registers[step->instruction.rs2]);
  }
  finish(core, step, record, static_cast<X>(sign_extend(function(a, b), sizeof(U))));
  return proceed(core, step, record);
}

template <class X>
Record* add_to_pc(Core& core, const Step* step, Record* record) {
  finish(core, step, record, static_cast<X>(step->pc + immediate_of(step)));
  return proceed(core, step, record);
}

template <class X, X (*condition)(X, X)>
Record* branch(Core& core, const Step* step, Record* record) {
  const auto a = static_cast<X>(core.registers[step->instruction.rs1]);
  const auto b = static_cast<X>(core.registers[step->instruction.rs2]);
  begin_record(core, step, record);
  if (condition(a, b) == 0) return proceed(core, step, record);
  record->redirects = true;
  return go_to_target(core, step, record + 1);
}

Record* jump(Core& core, const Step* step, Record* record) {
  finish<true>(core, step, record, pc_after(step));
  record->redirects = true;
  return go_to_target(core, step, record + 1);
}

template <class X>
Record* jump_register(Core& core, const Step* step, Record* record) {
  const std::uint64_t address = static_cast<X>(address_of(core, step) & ~std::uint64_t{1});
  finish<true>(core, step, record, pc_after(step));
  record->redirects = true;
  record->address = address;
  const Step* target = core.recent_target(address);
  if (target == nullptr || target->pc != address || record + 1 >= core.limit) return stop_at(core, address, record + 1);
  return target->handler(core, target, record + 1);
}

template <class X, int bytes, bool is_signed>
Record* load(Core& core, const Step* step, Record* record) {
  const std::uint64_t address = address_of(core, step);
  if (!core.memory.reads.holds(address, bytes)) [[unlikely]] {
    return access_slowly(core, step, record);
  }
  Unsigned<bytes> data;
  std::memcpy(&data, core.memory.reads.host(address), bytes);
  finish(core, step, record, static_cast<X>(is_signed ? sign_extend(data, bytes) : data));
  record->address = address;
  return proceed(core, step, record);
}

template <int bytes>
Record* store(Core& core, const Step* step, Record* record) {
  const std::uint64_t address = address_of(core, step);
  if (!core.memory.writes.holds(address, bytes)) [[unlikely]] {
    return access_slowly(core, step, record);
  }
  const auto data = static_cast<Unsigned<bytes>>(core.registers[step->instruction.rs2]);
  std::memcpy(core.memory.writes.host(address), &data, bytes);
  begin_record(core, step, record);
  record->address = address;
  put(record->result, data);
  return proceed(core, step, record);
}

std::uint64_t reachable(const Core& core, std::uint64_t address, int bytes, bool writes) {
  const bool is_spared = core.spare_address != 0 && !core.memory.allows(address, bytes, writes ? writable : readable);
  return is_spared ? core.spare_address : address;
}

// A store that completes the watched word is for the Hart to see at once.
Record* proceed_after_store(Core& core, const Step* step, Record* record) {
  const bool stops = core.memory.watched_bytes == whole_word && !is_part(step->instruction);
  return stops ? stop_at(core, pc_after(step), record + 1) : proceed(core, step, record);
}

// Returns whether it completed without a trap.
[[gnu::noinline]] bool execute_atomic(Core& core, const Step* step, Record* record) {
  const Row& row = row_of(step->instruction.op);
  const bool only_reads = row.action == Action::load_reserved;
  std::uint64_t address = reachable(core, core.registers[step->instruction.rs1], row.bytes, !only_reads);
  if (core.spare_address != 0) address -= address % row.bytes;
  if (address % row.bytes != 0) {
    raise(core, step, record, only_reads ? TrapCause::load_misaligned : TrapCause::store_misaligned, address);
    return false;
  }
  std::uint64_t old = 0;
  if (!core.memory.read(address, &old, row.bytes, only_reads ? readable : readable | writable)) {
    raise(core, step, record, only_reads ? TrapCause::load_access : TrapCause::store_access, address);
    return false;
  }

  std::uint64_t result = core.to_xlen(sign_extend(old, row.bytes));
  std::uint64_t stored = core.registers[step->instruction.rs2];
  bool stores = !only_reads;
  if (only_reads) {
    core.reservation = address;
  } else if (row.action == Action::store_conditional) {
    stores = std::exchange(core.reservation, std::nullopt) == address;
    result = stores ? 0 : 1;
  } else if (row.bytes == 4) {
    stored = row.function.on_32(static_cast<std::uint32_t>(old), static_cast<std::uint32_t>(stored));
  } else {
    stored = row.function.on_64(old, stored);
  }
  if (stores) core.memory.write(address, &stored, row.bytes);

  finish<true>(core, step, record, result);
  record->address = address;
  record->side_value = static_cast<std::uint64_t>(low_bits(stored, 8 * row.bytes));
  return true;
}

Record* atomic(Core& core, const Step* step, Record* record) {
  return execute_atomic(core, step, record) ? proceed_after_store(core, step, record) : record;
}

Record* operate_on_block(Core& core, const Step* step, Record* record) {
  static constexpr std::array<std::byte, cache_block_bytes> zeros{};
  const bool zeroes = step->instruction.kind == Kind::store;
  const bool invalidates = step->instruction.op == Named("cbo.inval").op();
  const unsigned allowance = zeroes ? allows_zeroing : (invalidates ? allows_invalidating : allows_cleaning);
  if (core.privilege() != Privilege::machine && (core.menvcfg & allowance) == 0) return refuse(core, step, record);

  const std::uint64_t address = core.registers[step->instruction.rs1];
  const std::uint64_t block = address - address % cache_block_bytes;
  const bool is_done = zeroes ? core.memory.write(block, zeros.data(), zeros.size())
                              : core.memory.allows(block, 1, readable) || core.memory.allows(block, 1, writable);
  if (!is_done) return raise(core, step, record, TrapCause::store_access, address);
  begin_record(core, step, record);
  record->address = block;
  put(record->result, 0);
  return proceed_after_store(core, step, record);
}

Record* do_nothing(Core& core, const Step* step, Record* record) {
  begin_record(core, step, record);
  return proceed(core, step, record);
}

// A multiply or divide into x0 still takes the time that its operands need.
Record* only_note_operands(Core& core, const Step* step, Record* record) {
  put(record->operands[0], core.registers[step->instruction.rs1]);
  put(record->operands[1], core.registers[step->instruction.rs2]);
  return do_nothing(core, step, record);
}

template <class X, std::size_t index>
constexpr Handler handler_of_row() {
  constexpr const Row& row = table.rows[index];
  constexpr bool is_rv32 = sizeof(X) == 4;
  if constexpr ((row.needs & (is_rv32 ? needs::rv64 : needs::rv32)) != 0) {
    return nullptr;
  } else if constexpr (row.action == Action::compute && (is_rv32 || row.bytes == 4)) {
    return compute<X, std::uint32_t, row.function.on_32, row.has('t'), row.kind>;
  } else if constexpr (row.action == Action::compute) {
    return compute<X, std::uint64_t, row.function.on_64, row.has('t'), row.kind>;
  } else if constexpr (row.action == Action::branch && is_rv32) {
    return branch<X, row.function.on_32>;
  } else if constexpr (row.action == Action::branch) {
    return branch<X, row.function.on_64>;
  } else if constexpr (row.action == Action::zero_block || row.action == Action::manage_block) {
    return operate_on_block;
  } else if constexpr (row.kind == Kind::load) {
    return load<X, row.bytes, row.action == Action::load>;
  } else if constexpr (row.kind == Kind::store) {
    return store<row.bytes>;
  } else {
    switch (row.action) {
      case Action::add_to_pc: return add_to_pc<X>;
      case Action::jump: return jump;
      case Action::jump_register: return jump_register<X>;
      case Action::nothing: return do_nothing;
      default: return row.kind == Kind::atomic ? atomic : leave_to_hart;
    }
  }
}

template <class X, std::size_t... index>
constexpr std::array<Handler, table.size> handlers_of_rows(std::index_sequence<index...> /*rows*/) {
  return {handler_of_row<X, index>()...};
}

template <class X>
constexpr auto handlers = handlers_of_rows<X>(std::make_index_sequence<table.size>{});

}  // namespace

Handler handler_for(const Instruction& instruction, const Architecture& architecture) {
  if (goes_to_fpu(instruction.kind)) return fp_handler_for(instruction, architecture);
  if (instruction.rd == 0 && instruction.kind == Kind::load) return access_slowly;
  if (instruction.rd == 0 && (instruction.kind == Kind::multiply || instruction.kind == Kind::divide))
    return only_note_operands;
  const Action action = row_of(instruction.op).action;
  if (instruction.rd == 0 && (action == Action::compute || action == Action::add_to_pc)) return do_nothing;
  const auto index = static_cast<std::size_t>(instruction.op);
  return architecture.xlen == 32 ? handlers<std::uint32_t>[index] : handlers<std::uint64_t>[index];
}

Record* leave_to_hart(Core& core, const Step* step, Record* record) {
  return stop_at(core, step->pc, record);
}

Record* continue_in_next_block(Core& core, const Step* step, Record* record) {
  return go_to_target(core, step, record);
}

Record* repeat_list(Core& core, const Step* step, Record* record) {
  if (core.iterations_left == 1) return leave_to_hart(core, step, record);
  --core.iterations_left;
  return go_to_target(core, step, record);
}

Record* pass_over(Core& core, const Step* step, Record* record) {
  finish<true>(core, step, record, step->instruction.kind == Kind::jump ? pc_after(step) : 0);
  return proceed(core, step, record);
}

Record* close_loop(Core& core, const Step* step, Record* record) {
  finish<true>(core, step, record, pc_after(step));
  record->redirects = step->instruction.kind == Kind::jump || core.iterations_left > 1;
  return proceed(core, step, record);
}

[[gnu::noinline]] Record* access_slowly(Core& core, const Step* step, Record* record) {
  const Instruction& instruction = step->instruction;
  const Row& row = row_of(instruction.op);
  const bool stores = row.kind == Kind::store || row.kind == Kind::fp_store;
  const std::uint64_t address = reachable(core, core.to_xlen(address_of(core, step)), row.bytes, stores);
  // The record is the buffer, because a local one whose address escapes would keep the last call from being a jump.
  Value& data = record->result;
  if (stores) {
    data = low_bits(core.whole(instruction.rs2), 8 * row.bytes);
    if (!core.memory.write(address, &data, row.bytes)) {
      return raise(core, step, record, TrapCause::store_access, address);
    }
  } else {
    data = 0;
    if (!core.memory.read(address, &data, row.bytes)) return raise(core, step, record, TrapCause::load_access, address);
    if (row.action == Action::load) data = core.to_xlen(sign_extend(static_cast<std::uint64_t>(data), row.bytes));
    if (row.kind == Kind::fp_load) data = box(data, instruction.format, core.architecture.flen());
    core.set_whole(instruction.rd, data);
  }
  begin_record(core, step, record);
  record->address = address;
  return proceed_after_store(core, step, record);
}

}  // namespace fpusim::isa
