// Phases, and the means that scenes have of choosing registers and filling them.
#include "testbench/random/composer.hpp"

#include <algorithm>
#include <numeric>

#include "isa/boxing.hpp"
#include "isa/csr.hpp"
#include "isa/zfinx.hpp"

namespace fpusim::testbench {
namespace {

constexpr std::uint32_t with_operand(std::uint32_t word, char letter, std::uint32_t placed) {
  return (word & ~isa::operand_bits(letter)) | placed;
}

}  // namespace

Composer::Composer(const isa::Architecture& architecture, std::uint64_t seed, Aim aim)
    : architecture_(architecture),
      aim_(aim),
      catalogue_(architecture),
      random_(seed),
      machine_(architecture),
      integer_load_(row_named(architecture.xlen == 64 ? "ld" : "lw")) {}

std::span<isa::Record> Composer::next_phase(bool reads_cycle) {
  machine_.records.clear();
  choose_character();
  if (reads_cycle) {
    // The count is overwritten at once, so that the rest of the stream is the same on every design.
    const int reg = choose_register();
    emit(row_named("csrrs").match | isa::place_operand('d', reg) | isa::place_operand('c', isa::csr::cycle));
    emit(row_named("addi"), {reg, {reg}});
  }
  if (aim_ == Aim::fpu_and_host && random_.one_in(3)) {
    run_routine();
    return machine_.records;
  }
  const std::size_t length = random_.between(16, 400);
  while (machine_.records.size() < length) (this->*random_.pick(scenes_))();
  // Reports keep a line for each address, so the addresses must not go on for ever.
  const auto back = static_cast<std::int32_t>(Machine::first_pc - machine_.pc());
  if (back < -4096) emit(row_named("jal").match | isa::place_operand('d', 1) | isa::place_operand('j', back));
  return machine_.records;
}

const isa::FpState& Composer::scramble_state() {
  for (isa::Value& reg : scrambled_.registers) {
    const isa::FpFormat format = random_.pick(catalogue_.loads)->format;
    reg = isa::box(operands_in(format, random_).any(), format, architecture_.flen());
  }
  scrambled_.fcsr = static_cast<std::uint8_t>(random_.below(5 << isa::frm_shift));  // with any legal mode
  machine_.fp = scrambled_;
  return scrambled_;
}

void Composer::choose_character() {
  static constexpr std::array scenes{
      &Composer::boundary_case,  &Composer::burst,         &Composer::computation,         &Composer::division,
      &Composer::integer_result, &Composer::memory_access, &Composer::integer_instruction, &Composer::csr_access,
      &Composer::flags_read,     &Composer::illegal_word,  &Composer::unknown_values};
  struct Character {
    int most_registers;
    int chaining;
    std::array<int, scenes.size()> weights;
  };
  // clang-format off
  static constexpr Character characters[] = {
      //        boundary   compute   to integer  integer    flags    unknown
      //             burst     divide      memory      csr      illegal
      {32,  0, {  30,  4,   0,   0,   0,   1,   0,   1,   1,   0,   0}},  // the datapath, a case at a time
      {32,  0, {   0, 12,   0,   1,   0,   0,   0,   1,   1,   0,   0}},  // the datapath, back to back
      {32,  0, {   0,  0,   1,   0,   0,   0,   0,   0,   0,   0,   0}},  // write ports and full units
      { 4, 50, {   2,  0,  30,   1,   2,   6,   2,   1,   0,   0,   0}},  // hazards on a few registers
      {12, 70, {   4,  0,  20,   0,   1,   3,   1,   1,   0,   0,   0}},  // bypasses
      { 5, 40, {   4,  0,   8,   1,   8,   5,  14,   2,   1,   1,   0}},  // the two register files
      {16, 15, {   2,  0,  24,   6,   2,   4,   6,   1,   2,   1,   0}},  // divides among everything else
      { 8, 30, {   8,  0,   8,   2,   1,   1,   1,   9,   5,   1,   0}},  // modes and flags
      { 6, 30, {   2,  0,   8,   1,   1,   2,   2,   2,   2,  12,   0}},  // refusals
      {32, 30, {   8,  1,  24,   3,   4,   8,  12,   4,   2,   3,   1}},  // everything
  };
  // clang-format on
  const Character& character = random_.pick(characters);
  scenes_.clear();
  for (std::size_t i = 0; i < scenes.size(); ++i) scenes_.insert(scenes_.end(), character.weights[i], scenes[i]);
  chaining_ = character.chaining;

  registers_.resize(32);
  std::iota(registers_.begin(), registers_.end(), 0);
  // Number 0 is often kept, since f0 is a register like any other and x0 is not.
  for (int i = random_.one_in(3) ? 1 : 0; i < 32; ++i) std::swap(registers_[i], registers_[random_.between(i, 31)]);
  registers_.resize(random_.between(character.most_registers / 2, character.most_registers));

  // Results feed other instructions only within a format.
  const Rows& in_one_format =
      catalogue_.computations_in[static_cast<int>(random_.pick(catalogue_.computations)->format)];
  computations_ = random_.one_in(3) ? &catalogue_.computations : &in_one_format;
}

int Composer::choose_register() {
  return random_.pick(registers_);
}

Composer::Fields Composer::choose_fields() {
  Fields fields{random_.one_in(40) ? 0 : choose_register(), {}};
  for (int& source : fields.sources) {
    source = random_.percent(chaining_) ? random_.pick(last_results_) : choose_register();
  }
  return fields;
}

std::uint32_t Composer::encode(const isa::Row& row, const Fields& fields) {
  auto word = static_cast<std::uint32_t>(row.match | (random_.next() & ~row.mask));
  for (const char letter : row.layout) {
    const bool is_pair = isa::has_pairs(architecture_) && isa::is_fp_letter(letter) &&
                         (letter == 'D' ? row.format : row.fp.source_format) == isa::FpFormat::f64;
    const auto set = [&](int value) {
      word = with_operand(word, letter, isa::place_operand(letter, is_pair ? value & ~1 : value));
    };
    switch (letter) {
      case 'd':
      case 'D': set(fields.rd); break;
      case 's':
      case 'S': set(fields.sources[0]); break;
      case 't':
      case 'T': set(fields.sources[1]); break;
      case 'R': set(fields.sources[2]); break;
      case 'm': set(random_.pick({0, 1, 2, 3, 4, 7, 7, 7})); break;
      case 'h': set(random_.between(0, architecture_.xlen - 1)); break;
      case 'c': set(random_.between(isa::csr::fflags, isa::csr::fcsr)); break;
      case 'b':
      case 'j':
      case 'i':
        if (row.kind == isa::Kind::branch || row.kind == isa::Kind::jump) set(2 * random_.between(3, 8));
        break;
      default: break;
    }
  }
  return word;
}

isa::Record& Composer::emit(std::uint32_t word) {
  const isa::Instruction instruction = decoded(word);
  if (instruction.rd != 0) last_results_ = {instruction.rd % 32, last_results_[0], last_results_[1]};
  isa::Value data = 0;
  if (instruction.kind == isa::Kind::fp_load) data = operands_in(instruction.format, random_).any();
  if (!isa::goes_to_fpu(instruction.kind)) data = integer_operand(random_);
  return machine_.execute(instruction, data);
}

void Composer::load_integer(isa::Register reg, isa::Value value) {
  machine_.execute(decoded(encode(integer_load_, {reg, {choose_register()}})), value);
}

void Composer::load(isa::Register reg, isa::FpFormat format, isa::Value value) {
  int width = isa::info(format).width();
  if (architecture_.zfinx) {
    // What lies above a narrow number must be ignored.
    load_integer(reg, isa::low_bits(value, width) | isa::Value{integer_operand(random_)} << width);
    if (width > architecture_.xlen && reg != 0) load_integer(reg + 1, value >> 32);
    return;
  }
  const int flen = architecture_.flen();
  if (width < flen && random_.one_in(50)) {
    const isa::Value lone_hole = bit(random_.between(width, flen - 1));
    value = isa::box(value, format, flen) & ~(random_.one_in(4) ? ~ones(width) : lone_hole);
    width = flen;
  }
  machine_.execute(decoded(encode(catalogue_.load_of(width), {reg % 32, {choose_register()}})), value);
}

void Composer::load_operands(const isa::Instruction& instruction) {
  const isa::Row& row = isa::row_of(instruction.op);
  const OperandSource::Triple values = operands_for(row, random_);
  const std::array sources{instruction.rs1, instruction.rs2, instruction.rs3};
  const int first = random_.between(0, 2);  // any of them may be the last to arrive
  for (int i = 0; i < 3; ++i) {
    const int which = (first + i) % 3;
    if (sources[which] == 0) continue;
    if (isa::takes_fp(instruction)) {
      load(sources[which], row.fp.source_format, values[which]);
    } else {
      load_integer(sources[which], values[which]);
    }
  }
}

// Left alone, registers would soon all hold NaNs, infinities and values of other formats.
void Composer::refresh_operands(const isa::Instruction& instruction) {
  const isa::FpFormat format = isa::fp_meaning(instruction.op).source_format;
  OperandSource operands = operands_in(format, random_);
  const Uint128 infinity = operands.layout().infinity();
  const isa::UpperHalves halves = isa::upper_halves_of(instruction, architecture_);
  const std::array sources{instruction.rs1, instruction.rs2, instruction.rs3};
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const isa::Register reg = sources[i];
    if (reg == 0 || !isa::takes_fp(instruction)) continue;
    const auto held =
        isa::read_operands(instruction, halves, [this](isa::Register each) { return machine_.value_of(each); });
    const Uint128 value =
        isa::unbox(isa::boxed_operands(instruction, held, architecture_)[i], format, architecture_.flen());
    const bool is_spent = (value & infinity) == infinity || (value & ~operands.layout().sign_bit()) == 0;
    if (is_spent && !random_.one_in(6)) load(reg, format, random_.one_in(4) ? operands.any() : operands.ordinary());
  }
}

void Composer::compute_one_of(const Rows& rows) {
  const isa::Row& row = *random_.pick(rows);
  const std::uint32_t word = encode(row, choose_fields());
  refresh_operands(decoded(word));
  emit(word);
}

isa::Record& Composer::write_csr(int number, int value) {
  return emit(csr_write_.match | isa::place_operand('c', number) | isa::place_operand('z', value));
}

}  // namespace fpusim::testbench
