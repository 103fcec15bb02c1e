#include <algorithm>
#include <array>
#include <vector>

#include "isa/csr.hpp"
#include "isa/instruction.hpp"
#include "isa/row.hpp"
#include "isa/table.hpp"
#include "isa/zcmp.hpp"
#include "isa/zfinx.hpp"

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
      if (length_of(row.match) == 2) continue;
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

// A few 16-bit instructions stand for no 32-bit one.
Op find_short_op(std::uint32_t word, const Architecture& architecture) {
  for (auto index = static_cast<std::size_t>(Named("c.mop.").op()); index < table.size; ++index) {
    const Row& row = table.rows[index];
    if ((word & row.mask) == row.match && row.is_in(architecture)) return static_cast<Op>(index);
  }
  return Op{};
}

// A pair of registers starts at an even one.
bool has_odd_pair(const Row& row, std::uint32_t word) {
  return std::ranges::any_of(row.layout, [&](char letter) {
    const FpFormat format = letter == 'D' ? row.format : row.fp.source_format;
    return is_fp_letter(letter) && format == FpFormat::f64 && operand_value(letter, word) % 2 != 0;
  });
}

bool has_reserved_operand(const Row& row, std::uint32_t word, const Architecture& architecture) {
  const int xlen = architecture.xlen;
  if (row.action == Action::sequence) return is_reserved_in_zcmp(row, word);
  if (has_pairs(architecture) && has_odd_pair(row, word)) return true;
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

void read_operand(char letter, std::uint32_t word, bool zfinx, Instruction& instruction) {
  const std::int32_t value = operand_value(letter, word);
  const auto integer_register = static_cast<Register>(value);
  const auto fp_register = static_cast<Register>(zfinx ? value : first_fp_register + value);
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
    case 'n':
    case 'N':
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
    case 'n': return field(word, 30, 30) << 4 | field(word, 27, 26) << 2 | field(word, 21, 20);
    case 'N': return field(word, 30, 30) << 2 | field(word, 27, 26);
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
    case 'n': return field(v, 4, 4) << 30 | field(v, 3, 2) << 26 | field(v, 1, 0) << 20;
    case 'N': return field(v, 2, 2) << 30 | field(v, 1, 0) << 26;
    default: return owned == 0 ? 0 : v << std::countr_zero(owned) & owned;
  }
}

Instruction decode(std::uint32_t word, const Architecture& architecture) {
  Instruction instruction;
  instruction.word = (word & 3) == 3 ? word : word & 0xffff;
  const bool keeps_word = architecture.zcmp && is_displaced_by_zcmp(instruction.word);
  const std::uint32_t full = keeps_word ? instruction.word : expand(instruction.word, architecture.xlen);
  const Op op = length_of(full) == 4 ? find_op(full, architecture) : find_short_op(full, architecture);
  const Row& row = row_of(op);
  if (op == Op{} || has_reserved_operand(row, full, architecture)) {
    instruction.kind = length_of(full) == 4 && has_fp_opcode(full) ? Kind::fp_illegal : Kind::system;
    return instruction;
  }
  instruction.op = op;
  instruction.format = row.action == Action::sequence && architecture.xlen == 64 ? FpFormat::f64 : row.format;
  for (const char letter : row.layout) {
    if (letter >= 'A') read_operand(letter, full, architecture.zfinx, instruction);
  }
  instruction.kind = row.action == Action::csr ? kind_of_csr_access(instruction.immediate) : row.kind;
  return instruction;
}

}  // namespace fpusim::isa
