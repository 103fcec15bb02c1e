// Scenes: the short runs of instructions that a phase is made of, each aimed at a kind of fault.
#include "isa/csr.hpp"
#include "testbench/random/composer.hpp"

namespace fpusim::testbench {

// Operands built for one instruction, which then takes them from the bypass as they arrive.
void Composer::boundary_case() {
  const isa::Row& row = *random_.pick(*computations_);
  Fields fields = choose_fields();
  for (auto& [a, b, c] = fields.sources; a == b || b == c || a == c;) {
    b = random_.between(0, 31);
    c = random_.between(0, 31);
  }
  const std::uint32_t word = encode(row, fields);
  load_operands(decoded(word));
  emit(word);
}

// Independent instructions in adjacent stages, each with its own boundary case and mode, so that a stage that reads
// anything of its neighbour's shows it. Further rounds over the same operands keep the units full for longer.
void Composer::burst() {
  constexpr int count = 7;
  constexpr int first_result = 3 * count;
  const int turn = random_.between(0, 31);
  const auto reg = [&](int index) { return (index + turn) % 32; };
  const auto fields = [&](int index) {
    const int source = 3 * (index % count);
    return Fields{reg(first_result + index % (32 - first_result)), {reg(source), reg(source + 1), reg(source + 2)}};
  };
  std::array<const isa::Row*, count> rows{};
  const bool all_alike = random_.one_in(3);
  for (int i = 0; i < count; ++i) {
    rows[i] = all_alike && i > 0 ? rows[0] : random_.pick(*computations_);
    load_operands(decoded(encode(*rows[i], fields(i))));
  }
  const int length = count * random_.pick({1, 1, 2, 3, 6});
  for (int i = 0; i < length; ++i) emit(*rows[i % count], fields(i));
}

void Composer::computation() {
  compute_one_of(*computations_);
}

// Some dividers stop at a zero remainder, so exact results of every length are wanted too.
void Composer::division() {
  if (!random_.one_in(3)) return compute_one_of(catalogue_.divisions);
  const isa::Instruction instruction = decoded(encode(*random_.pick(catalogue_.divisions), choose_fields()));
  OperandSource operands = operands_in(instruction.format, random_);
  if (instruction.kind == isa::Kind::fp_square_root) {
    load(instruction.rs1, instruction.format, operands.for_exact_square_root());
  } else {
    const auto [dividend, divisor] = operands.for_exact_divide();
    load(instruction.rs1, instruction.format, dividend);
    load(instruction.rs2, instruction.format, divisor);
  }
  emit(instruction.word);
}

// Used at once: by the host, as a CSR's new value, or as the address of an FP access.
void Composer::integer_result() {
  compute_one_of(catalogue_.integer_results);
  Fields fields = choose_fields();
  fields.sources[0] = machine_.records.back().instruction.rd;
  const Rows* const integers = &random_.pick(catalogue_.integer_by_kind);
  const Rows* const users = random_.pick<const Rows*>({integers, integers, &catalogue_.stores, &catalogue_.loads});
  if (random_.one_in(6)) {
    emit(row_named("csrrs").match | isa::place_operand('s', fields.sources[0]) |
         isa::place_operand('c', isa::csr::fflags));
  } else {
    emit(*random_.pick(*users), fields);
  }
}

void Composer::memory_access() {
  const bool stores = random_.one_in(2);
  if (!random_.one_in(4)) {
    const isa::Row& row = *random_.pick(stores ? catalogue_.stores : catalogue_.loads);
    emit(row, choose_fields());
    return;
  }
  // In quadrants 0 and 2, funct3 1 and 5 are the compressed fld and fsd; 3 and 7 are flw and fsw in RV32.
  const int funct3 = (stores ? 4 : 0) + (architecture_.xlen == 32 && random_.one_in(2) ? 3 : 1);
  const int quadrant = random_.pick({0, 2});
  emit(funct3 << 13 | random_.between(0, 0x7ff) << 2 | quadrant);
}

void Composer::integer_instruction() {
  const Rows& kind = random_.one_in(3) ? catalogue_.integer_by_kind.front() : random_.pick(catalogue_.integer_by_kind);
  const isa::Row& row = *random_.pick(kind);
  emit(row, choose_fields());
}

// Whatever it leaves in frm is used at once. A reserved mode stays just long enough to be tripped over.
void Composer::csr_access() {
  const isa::Row& row = *random_.pick(catalogue_.csr_accesses);
  const std::uint32_t word = encode(row, choose_fields());
  const bool from_zero = random_.one_in(5);
  emit(from_zero ? word & ~isa::operand_bits('z') : word);
  for (int count = random_.between(0, 2); count > 0; --count) {
    const isa::Row& user = *random_.pick(*computations_);
    const std::uint32_t dynamic = user.has('m') && !random_.one_in(4) ? isa::operand_bits('m') : 0;
    emit(encode(user, choose_fields()) | dynamic);
  }
  if (machine_.fp.fcsr >> isa::frm_shift >= int{isa::rounding_mode_count})
    write_csr(isa::csr::frm, random_.between(0, 4));
}

// Flags soon fill up, and then hide every fault. So clear them, and read what a few instructions have added.
void Composer::flags_read() {
  write_csr(isa::csr::fflags, 0);
  for (int count = random_.between(1, 3); count > 0; --count) {
    compute_one_of(random_.one_in(3) ? catalogue_.divisions : *computations_);
  }
  const int number = random_.pick({isa::csr::fflags, isa::csr::fcsr});
  emit(row_named("csrrs").match | isa::place_operand('d', choose_register()) | isa::place_operand('c', number));
}

// Or one that turns out to be legal, which does no harm.
void Composer::illegal_word() {
  constexpr std::uint32_t opcode_and_rd = 0xfff;
  const isa::Row& row = *random_.pick(catalogue_.of_any_extension);
  const std::uint32_t word = encode(row, choose_fields());
  const std::uint32_t with_reserved_mode =
      (word & ~isa::operand_bits('m')) | isa::place_operand('m', random_.between(5, 6));
  const auto noise = static_cast<std::uint32_t>((random_.next() & ~opcode_and_rd) | (word & opcode_and_rd));
  const std::uint32_t fixed = row.mask & ~opcode_and_rd;
  std::uint32_t near_miss = word;
  while (near_miss == word) near_miss ^= fixed & 1U << random_.between(0, 31);
  emit(random_.pick({word, with_reserved_mode, noise, near_miss, near_miss}));
}

// As in a log that starts midway. The operands in these records are false, and all they may have spoilt is set again.
void Composer::unknown_values() {
  std::vector<isa::Instruction> spoilers(random_.between(1, 4));
  for (isa::Instruction& instruction : spoilers) {
    const isa::Row& row = *random_.pick(random_.one_in(2) ? catalogue_.divisions : *computations_);
    isa::Record& record = emit(row, choose_fields());
    record.unknown = true;
    record.operands.fill(random_.below(2));
    instruction = record.instruction;
  }
  write_csr(isa::csr::fflags, 0).unknown = true;
  for (const isa::Instruction& instruction : spoilers) {
    if (isa::is_fp(instruction.rd)) {
      load(instruction.rd, instruction.format, operands_in(instruction.format, random_).any());
    }
  }
}

}  // namespace fpusim::testbench
