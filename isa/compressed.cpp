// C and Zcb: each 16-bit instruction is a short form of a 32-bit one.
#include <array>
#include <initializer_list>

#include "isa/instruction.hpp"
#include "isa/row.hpp"
#include "isa/table.hpp"

namespace fpusim::isa {
namespace {

constexpr int zero = 0, ra = 1, sp = 2;
constexpr std::uint32_t reserved = 0;

// The operands are in assembly order.
std::uint32_t encode(Named name, std::initializer_list<int> operands) {
  std::uint32_t word = name.row().match;
  const int* operand = operands.begin();
  for (const char letter : name.row().layout) {
    if (operand_bits(letter) != 0) word |= place_operand(letter, *operand++);
  }
  return word;
}

class Parcel {
 public:
  explicit Parcel(std::uint32_t word) : word_(word) {}

  int bits(int high, int low) const { return static_cast<int>(word_ >> low & ((1U << (high - low + 1)) - 1)); }
  int bit(int position) const { return bits(position, position); }
  int sign() const { return -bit(12); }

  int rd() const { return bits(11, 7); }
  int rs2() const { return bits(6, 2); }
  int short_rs1() const { return 8 + bits(9, 7); }
  int short_rs2() const { return 8 + bits(4, 2); }

  int immediate() const { return sign() << 5 | bits(6, 2); }
  int shift() const { return immediate() & 63; }
  int branch_offset() const {
    return sign() << 8 | bits(6, 5) << 6 | bit(2) << 5 | bits(11, 10) << 3 | bits(4, 3) << 1;
  }
  int jump_offset() const {
    return sign() << 11 | bit(8) << 10 | bits(10, 9) << 8 | bit(6) << 7 | bit(7) << 6 | bit(2) << 5 | bit(11) << 4 |
           bits(5, 3) << 1;
  }

 private:
  std::uint32_t word_;
};

std::uint32_t expand_narrow_access(Parcel p) {
  const int data = p.short_rs2();
  const int base = p.short_rs1();
  const int offset_2 = p.bit(5) << 1;
  switch (p.bits(12, 10)) {
    case 0: return encode("lbu", {data, offset_2 | p.bit(6), base});
    case 1: return p.bit(6) != 0 ? encode("lh", {data, offset_2, base}) : encode("lhu", {data, offset_2, base});
    case 2: return encode("sb", {data, offset_2 | p.bit(6), base});
    case 3: return p.bit(6) != 0 ? reserved : encode("sh", {data, offset_2, base});
    default: return reserved;
  }
}

std::uint32_t expand_quadrant_0(Parcel p, bool rv64) {
  const int data = p.short_rs2();
  const int base = p.short_rs1();
  const int offset_4 = p.bit(5) << 6 | p.bits(12, 10) << 3 | p.bit(6) << 2;
  const int offset_8 = p.bits(6, 5) << 6 | p.bits(12, 10) << 3;
  switch (p.bits(15, 13)) {
    case 0: {
      const int offset = p.bits(10, 7) << 6 | p.bits(12, 11) << 4 | p.bit(5) << 3 | p.bit(6) << 2;
      return offset == 0 ? reserved : encode("addi", {data, sp, offset});
    }
    case 1: return encode("fld", {data, offset_8, base});
    case 2: return encode("lw", {data, offset_4, base});
    case 3: return rv64 ? encode("ld", {data, offset_8, base}) : encode("flw", {data, offset_4, base});
    case 4: return expand_narrow_access(p);
    case 5: return encode("fsd", {data, offset_8, base});
    case 6: return encode("sw", {data, offset_4, base});
    default: return rv64 ? encode("sd", {data, offset_8, base}) : encode("fsw", {data, offset_4, base});
  }
}

std::uint32_t expand_unary(Parcel p, bool rv64) {
  const int rd = p.short_rs1();
  switch (p.bits(4, 2)) {
    case 0: return encode("andi", {rd, rd, 0xff});
    case 1: return encode("sext.b", {rd, rd});
    case 2: return rv64 ? encode({"zext.h", 64}, {rd, rd}) : encode({"zext.h", 32}, {rd, rd});
    case 3: return encode("sext.h", {rd, rd});
    case 4: return rv64 ? encode("add.uw", {rd, rd, zero}) : reserved;
    case 5: return encode("xori", {rd, rd, -1});
    default: return reserved;
  }
}

std::uint32_t expand_arithmetic(Parcel p, bool rv64) {
  const int rd = p.short_rs1();
  switch (p.bits(11, 10)) {
    case 0: return encode("srli", {rd, rd, p.shift()});
    case 1: return encode("srai", {rd, rd, p.shift()});
    case 2: return encode("andi", {rd, rd, p.immediate()});
    default: break;
  }
  constexpr std::array<Named, 7> operations{"sub", "xor", "or", "and", "subw", "addw", "mul"};
  const std::size_t index = p.bit(12) << 2 | p.bits(6, 5);
  if (index == operations.size()) return expand_unary(p, rv64);
  const bool is_lacked = !rv64 && (operations[index].row().needs & needs::rv64) != 0;
  return is_lacked ? reserved : encode(operations[index], {rd, rd, p.short_rs2()});
}

std::uint32_t expand_quadrant_1(Parcel p, bool rv64) {
  const int rd = p.rd();
  switch (p.bits(15, 13)) {
    case 0: return encode("addi", {rd, rd, p.immediate()});
    case 1:
      if (!rv64) return encode("jal", {ra, p.jump_offset()});
      return rd == zero ? reserved : encode("addiw", {rd, rd, p.immediate()});
    case 2: return encode("addi", {rd, zero, p.immediate()});
    case 3:
      if (p.immediate() == 0) return reserved;
      if (rd != sp) return encode("lui", {rd, p.immediate() << 12});
      return encode("addi",
                    {sp, sp, p.sign() << 9 | p.bits(4, 3) << 7 | p.bit(5) << 6 | p.bit(2) << 5 | p.bit(6) << 4});
    case 4: return expand_arithmetic(p, rv64);
    case 5: return encode("jal", {zero, p.jump_offset()});
    case 6: return encode("beq", {p.short_rs1(), zero, p.branch_offset()});
    default: return encode("bne", {p.short_rs1(), zero, p.branch_offset()});
  }
}

std::uint32_t expand_jump_or_move(Parcel p) {
  const int rd = p.rd();
  const bool long_form = p.bit(12) != 0;
  if (p.rs2() != zero) return encode("add", {rd, long_form ? rd : zero, p.rs2()});
  if (rd != zero) return encode("jalr", {long_form ? ra : zero, 0, rd});
  return long_form ? encode("ebreak", {}) : reserved;
}

std::uint32_t expand_quadrant_2(Parcel p, bool rv64) {
  const int rd = p.rd();
  const int load_4 = p.bits(3, 2) << 6 | p.bit(12) << 5 | p.bits(6, 4) << 2;
  const int load_8 = p.bits(4, 2) << 6 | p.bit(12) << 5 | p.bits(6, 5) << 3;
  const int store_4 = p.bits(8, 7) << 6 | p.bits(12, 9) << 2;
  const int store_8 = p.bits(9, 7) << 6 | p.bits(12, 10) << 3;
  switch (p.bits(15, 13)) {
    case 0: return encode("slli", {rd, rd, p.shift()});
    case 1: return encode("fld", {rd, load_8, sp});
    case 2: return rd == zero ? reserved : encode("lw", {rd, load_4, sp});
    case 3:
      if (!rv64) return encode("flw", {rd, load_4, sp});
      return rd == zero ? reserved : encode("ld", {rd, load_8, sp});
    case 4: return expand_jump_or_move(p);
    case 5: return encode("fsd", {p.rs2(), store_8, sp});
    case 6: return encode("sw", {p.rs2(), store_4, sp});
    default: return rv64 ? encode("sd", {p.rs2(), store_8, sp}) : encode("fsw", {p.rs2(), store_4, sp});
  }
}

}  // namespace

std::uint32_t expand(std::uint32_t word, int xlen) {
  if ((word & 3) == 3) return word;
  constexpr std::array quadrants{expand_quadrant_0, expand_quadrant_1, expand_quadrant_2};
  const std::uint32_t full = quadrants[word & 3](Parcel(word), xlen == 64);
  return full == reserved ? word : full;
}

}  // namespace fpusim::isa
