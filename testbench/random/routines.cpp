// Routines: phases aimed at a host. Each lays out a few functions and runs them, so that addresses come round again.
#include "isa/csr.hpp"
#include "pipeline/timing/rules.hpp"
#include "testbench/random/composer.hpp"

namespace fpusim::testbench {
namespace {

constexpr std::uint64_t routine_code = 0x20000;
constexpr std::uint64_t routine_data = 0x400000;
constexpr int link_register = 1;
constexpr int target_register = 6;

std::uint32_t with_offset(std::uint32_t word, char letter, std::uint64_t from, std::uint64_t to) {
  return (word & ~isa::operand_bits(letter)) | isa::place_operand(letter, static_cast<std::int32_t>(to - from));
}

}  // namespace

void Composer::run_routine() {
  routine_ = {.pc = routine_code + 2 * random_.below(64), .most_records = 100 + random_.below(900)};
  scenes_.clear();
  for (const auto& [piece, most] : std::initializer_list<std::pair<Scene, int>>{{&Composer::lay_computation, 12},
                                                                                {&Composer::lay_integer, 6},
                                                                                {&Composer::lay_access, 12},
                                                                                {&Composer::lay_fcsr_access, 1}}) {
    scenes_.insert(scenes_.end(), random_.between(most > 1 ? 1 : 0, most), piece);
  }
  // Each function may call those before it. The gaps make them meet in the sets of a cache or a predictor.
  for (int count = random_.between(1, random_.pick({2, 4, 12})); count > 0; --count) {
    lay_function();
    routine_.pc += random_.pick({0, 2, 62, 1024, 4096});
  }

  const std::uint64_t exit = routine_.pc;
  machine_.execute(decoded(encode(row_named("lui"), {target_register, {}})), routine_.functions.back());
  routine_.returns.push_back(exit);
  emit(jump_word(link_register, target_register, false));
  for (machine_.go_to(routine_.functions.back()); machine_.pc() != exit;) {
    const Routine::Step& step = routine_.steps.at(machine_.pc());
    const isa::Record& record = step.data ? machine_.execute(decoded(step.word), step.data()) : emit(step.word);
    const isa::Kind kind = record.instruction.kind;
    if (kind == isa::Kind::store || kind == isa::Kind::fp_store) routine_.last_store = record.address;
    if (kind == isa::Kind::jump && record.instruction.rs1 != 0) machine_.go_to(record.address);
  }
  emit(with_offset(row_named("jal").match, 'j', exit, Machine::first_pc));
}

void Composer::lay(std::uint32_t word, std::function<isa::Value()> data) {
  routine_.steps[routine_.pc] = {word, std::move(data)};
  routine_.pc += isa::length_of(word);
}

// An instruction that sets a register, at once or after a while.
void Composer::lay_setter(int reg, std::function<isa::Value()> value) {
  const isa::Row& row = row_named(random_.pick({"lui", "lui", "addi", "addi", "mul", "div", "lw"}));
  lay(encode(row, {reg, {random_.pick({reg, choose_register()}), choose_register()}}), std::move(value));
}

std::uint32_t Composer::jump_word(int link, int base, bool is_compressed) {
  constexpr std::uint32_t c_jr = 0x8002;
  constexpr std::uint32_t c_jalr = 0x9002;
  if (is_compressed) return (link == 0 ? c_jr : c_jalr) | base << 7;
  return row_named("jalr").match | isa::place_operand('d', link) | isa::place_operand('s', base);
}

// A function has one call at most, so that the length of a run stays in bounds once its loops have stopped.
void Composer::lay_function() {
  const std::uint64_t start = routine_.pc;
  routine_.may_call = !routine_.functions.empty();
  lay_loop(0);
  if (routine_.may_call) lay_call();
  lay_setter(link_register, [this] {
    const std::uint64_t address = routine_.returns.back();
    routine_.returns.pop_back();
    return address;
  });
  lay(jump_word(0, link_register, random_.one_in(2)));
  routine_.functions.push_back(start);
}

void Composer::lay_block(int depth) {
  for (int count = random_.between(1, random_.pick({3, 10})); count > 0; --count) {
    if (depth < 2 && random_.one_in(6)) {
      random_.one_in(3) ? lay_loop(depth + 1) : lay_skip(depth + 1);
    } else if (routine_.may_call && random_.one_in(6)) {
      lay_call();
    } else {
      (this->*random_.pick(scenes_))();
    }
  }
}

void Composer::lay_loop(int depth) {
  const std::uint64_t start = routine_.pc;
  lay_block(depth);
  std::uint32_t word = with_offset(encode(row_named("bne"), choose_fields()), 'b', routine_.pc, start);
  // c.bnez scatters its offset over eight bits, so the decoder is asked which of their values fits.
  constexpr std::uint32_t c_bnez = 0xe001;
  for (std::uint32_t bits = random_.one_in(2) ? 0 : 256; bits < 256; ++bits) {
    const std::uint32_t compressed = c_bnez | bits >> 5 << 10 | (bits & 31) << 2;
    if (routine_.pc + decoded(compressed).immediate == start) word = compressed;
  }
  const int trips = random_.pick({1, 2, 3, 5, 8, 40});
  lay(word, [this, trips, trip = 0]() mutable {
    return ++trip % trips != 0 && machine_.records.size() < routine_.most_records;
  });
}

// A branch over a block, which follows a short pattern or none.
void Composer::lay_skip(int depth) {
  const std::uint64_t branch = routine_.pc;
  const int period = random_.between(1, 6);
  const int noise_percent = random_.pick({0, 0, 0, 10, 50});
  lay(encode(row_named("blt"), choose_fields()), [=, this, pattern = random_.next(), visit = 0]() mutable {
    return (pattern >> visit++ % period & 1) ^ random_.percent(noise_percent);
  });
  lay_block(depth);
  std::uint32_t& word = routine_.steps.at(branch).word;
  word = with_offset(word, 'b', branch, routine_.pc);
}

// Mostly to the last function, so that calls nest deeply. An indirect one may go to another now and then.
void Composer::lay_call() {
  routine_.may_call = false;
  const std::uint64_t usual = routine_.functions.back();
  std::uint32_t word =
      with_offset(row_named("jal").match | isa::place_operand('d', link_register), 'j', routine_.pc, usual);
  if (random_.one_in(3)) {
    lay_setter(target_register,
               [this, usual, other = random_.pick(routine_.functions)] { return random_.one_in(4) ? other : usual; });
    word = jump_word(link_register, target_register, random_.one_in(2));
  }
  lay(word, [this, next = routine_.pc + isa::length_of(word)] { return routine_.returns.emplace_back(next); });
}

void Composer::lay_computation() {
  lay(encode(*random_.pick(random_.one_in(12) ? catalogue_.integer_results : *computations_), choose_fields()));
}

void Composer::lay_integer() {
  constexpr std::uint32_t c_add = 0x9002;
  const Fields fields = choose_fields();
  if (fields.rd != 0 && fields.sources[0] != 0 && random_.one_in(2)) {
    return lay(c_add | fields.rd << 7 | fields.sources[0] << 2);
  }
  lay(encode(row_named(random_.pick({"add", "add", "addi", "slli", "xor", "mul", "mulh", "rem"})), fields));
}

// It leaves a legal rounding mode.
void Composer::lay_fcsr_access() {
  const int number = random_.between(isa::csr::fflags, isa::csr::fcsr);
  const int value = random_.between(0, 4);
  const std::uint32_t access =
      random_.one_in(2) ? row_named("csrrs").match : csr_write_.match | isa::place_operand('z', value);
  lay(access | isa::place_operand('d', choose_register()) | isa::place_operand('c', number));
}

// A load or a store of any width, after an instruction that sets its base.
void Composer::lay_access() {
  isa::Instruction access;
  while (!pipeline::uses_memory(access.kind) || access.rs1 == 0) {
    const isa::Row* const integer = &row_named(random_.pick({"lb", "lhu", "lw", "sb", "sh", "sw", "sw"}));
    const isa::Row& row = *random_.pick({integer, random_.pick(catalogue_.loads), random_.pick(catalogue_.stores)});
    const auto compressed = static_cast<std::uint32_t>(random_.bits(14) << 2 | random_.pick({0, 2}));
    access = decoded(random_.one_in(3) ? compressed : encode(row, choose_fields()));
  }
  const auto address = choose_addresses(isa::row_of(access.op).bytes);
  lay_setter(access.rs1, [address, offset = access.immediate] { return address() - offset; });
  lay(access.word);
}

std::function<std::uint64_t()> Composer::choose_addresses(int bytes) {
  // On the last store, partly on it, or where only the low bits of the address are the same.
  if (random_.percent(40)) {
    const int distance = random_.pick({0, 0, 0, 0, 1, -2, 4, -4, 8, 256, 4096, -4096});
    return [this, distance] { return (routine_.last_store != 0 ? routine_.last_store : routine_data) + distance; };
  }
  if (random_.one_in(6)) return [this, bytes] { return routine_data + bytes * random_.below(8192); };
  const int stride = random_.pick({0, bytes, bytes, -bytes, 24, 64, -64, 200, 4096});
  const std::uint64_t first = routine_data + 8 * random_.below(random_.pick({4, 4096}));
  const std::uint64_t count = random_.pick({4, 32, 512});
  return [=, step = std::uint64_t{0}]() mutable { return first + stride * (step++ % count); };
}

}  // namespace fpusim::testbench
