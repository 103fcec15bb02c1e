#include <array>
#include <vector>

#include "isa/csr.hpp"
#include "isa/instruction.hpp"
#include "isa/row.hpp"
#include "isa/table.hpp"

namespace fpusim::isa {
namespace {

constexpr std::uint32_t field(std::uint32_t word, int high, int low) {
  return word >> low & ((1U << (high - low + 1)) - 1);
}

// The opcode and the top five bits leave only a few rows to try.
constexpr std::uint32_t bucket_of(std::uint32_t word) {
  return field(word, 31, 27) << 5 | field(word, 6, 2);
}

Op find_op(std::uint32_t word, const Architecture& architecture) {
  static const auto buckets = [] {
    std::array<std::vector<Op>, 1024> lists;
    for (std::size_t index = 1; index < table.size; ++index) {
      const Row& row = table.rows[index];
      for (std::uint32_t top = 0; top < 32; ++top) {
        const std::uint32_t sample = top << 27 | (row.match & 0x07ffffff);
        if ((sample & row.mask) == row.match) lists[bucket_of(sample)].push_back(static_cast<Op>(index));
      }
    }
    return lists;
  }();
  for (const Op op : buckets[bucket_of(word)]) {
    const Row& row = row_of(op);
    if ((word & row.mask) == row.match && row.is_in(architecture)) return op;
  }
  return Op{};
}

bool has_reserved_operand(const Row& row, std::uint32_t word, int xlen) {
  const std::int32_t rounding = operand_value('m', word);
  if (row.fp.has_rounding) return rounding == 5 || rounding == 6;
  return xlen == 32 && row.has('h') && operand_value('h', word) >= 32;
}

bool has_fp_opcode(std::uint32_t word) {
  switch (field(word, 6, 0)) {
    case 0x07:  // loads
    case 0x27:  // stores
    case 0x43:  // the four multiply-adds
    case 0x47:
    case 0x4b:
    case 0x4f:
    case 0x53: return true;
    default: return false;
  }
}

Kind kind_of_csr_access(int number) {
  switch (number) {
    case csr::fflags:
    case csr::frm:
    case csr::fcsr: return Kind::fp_csr;
    case csr::cycle:
    case csr::cycleh:
    case csr::mcycle:
    case csr::mcycleh: return Kind::read_cycle;
    default: return Kind::system;
  }
}

void read_operand(char letter, std::uint32_t word, Instruction& instruction) {
  const std::int32_t value = operand_value(letter, word);
  const auto integer_register = static_cast<Register>(value);
  const auto fp_register = static_cast<Register>(first_fp_register + value);
  switch (letter) {
    case 'd': instruction.rd = integer_register; break;
    case 's': instruction.rs1 = integer_register; break;
    case 't': instruction.rs2 = integer_register; break;
    case 'D': instruction.rd = fp_register; break;
    case 'S': instruction.rs1 = fp_register; break;
    case 'T': instruction.rs2 = fp_register; break;
    case 'R': instruction.rs3 = fp_register; break;
    case 'm':
    case 'z':
    case 'a':
    case 'f': break;  // these are read from the word when needed
    default: instruction.immediate = value;
  }
}

}  // namespace

std::span<const Row> rows() {
  return {table.rows.data(), table.size};
}

const FpMeaning& fp_meaning(Op op) {
  return row_of(op).fp;
}

std::int32_t operand_value(char letter, std::uint32_t word) {
  const std::uint32_t sign = field(word, 31, 31) != 0 ? ~0U : 0;
  const std::uint32_t owned = operand_bits(letter);
  switch (letter) {
    case 'i': return sign << 11 | field(word, 30, 20);
    case 'o': return sign << 11 | field(word, 30, 25) << 5 | field(word, 11, 7);
    case 'b': return sign << 12 | field(word, 7, 7) << 11 | field(word, 30, 25) << 5 | field(word, 11, 8) << 1;
    case 'j': return sign << 20 | field(word, 19, 12) << 12 | field(word, 20, 20) << 11 | field(word, 30, 21) << 1;
    case 'u': return word & owned;
    default: return owned == 0 ? 0 : (word & owned) >> std::countr_zero(owned);
  }
}

std::uint32_t place_operand(char letter, std::int32_t value) {
  const auto v = static_cast<std::uint32_t>(value);
  const std::uint32_t owned = operand_bits(letter);
  switch (letter) {
    case 'o': return field(v, 11, 5) << 25 | field(v, 4, 0) << 7;
    case 'b': return field(v, 12, 12) << 31 | field(v, 10, 5) << 25 | field(v, 4, 1) << 8 | field(v, 11, 11) << 7;
    case 'j': return field(v, 20, 20) << 31 | field(v, 10, 1) << 21 | field(v, 11, 11) << 20 | field(v, 19, 12) << 12;
    case 'u': return v & owned;
    default: return owned == 0 ? 0 : v << std::countr_zero(owned) & owned;
  }
}

Instruction decode(std::uint32_t word, const Architecture& architecture) {
  Instruction instruction;
  instruction.word = (word & 3) == 3 ? word : word & 0xffff;
  const std::uint32_t full = expand(instruction.word, architecture.xlen);
  const Op op = find_op(full, architecture);
  const Row& row = row_of(op);
  if (op == Op{} || has_reserved_operand(row, full, architecture.xlen)) {
    instruction.kind = has_fp_opcode(full) ? Kind::fp_illegal : Kind::system;
    return instruction;
  }
  instruction.op = op;
  instruction.format = row.format;
  for (const char letter : row.layout) {
    if (letter >= 'A') read_operand(letter, full, instruction);
  }
  instruction.kind = row.action == Action::csr ? kind_of_csr_access(instruction.immediate) : row.kind;
  return instruction;
}

}  // namespace fpusim::isa
