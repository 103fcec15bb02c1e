// A row of the instruction table, for whoever lists, encodes or executes instructions.
//
//   for (const Row& row : rows())
//     if (row.is_in(architecture) && goes_to_fpu(row.kind)) word = row.match | (random_bits & ~row.mask);
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "isa/instruction.hpp"

namespace fpusim::isa {

// What an instruction asks of an architecture: a set of these bits.
using Needs = unsigned;
namespace needs {
inline constexpr Needs base = 0;
inline constexpr Needs rv32 = 1U << 0;
inline constexpr Needs rv64 = 1U << 1;
inline constexpr Needs d = 1U << 2;
inline constexpr Needs q = 1U << 3;
inline constexpr Needs zfh = 1U << 4;
inline constexpr Needs zfhmin = 1U << 5;
inline constexpr Needs zfa = 1U << 6;
inline constexpr Needs zfbfmin = 1U << 7;
inline constexpr Needs half_moves = 1U << 8;    // the 16-bit load, store and moves: Zfhmin or Zfbfmin brings them
inline constexpr Needs fp_registers = 1U << 9;  // Zfinx has no FP loads, stores or moves
inline constexpr Needs zcmp = 1U << 10;
// Every architecture has these, but not every tool.
inline constexpr Needs zbc = 1U << 11;
inline constexpr Needs zicond = 1U << 12;
inline constexpr Needs zimop = 1U << 13;  // with Zcmop
inline constexpr Needs zicbo = 1U << 14;  // Zicbom and Zicboz
inline constexpr Needs zawrs = 1U << 15;
inline constexpr Needs always_met = zbc | zicond | zimop | zicbo | zawrs;

constexpr Needs met_by(const Architecture& a) {
  return (a.xlen == 32 ? rv32 : rv64) | (a.d ? d : 0) | (a.q ? q : 0) | (a.zfh ? zfh : 0) | (a.zfhmin ? zfhmin : 0) |
         (a.zfa ? zfa : 0) | (a.zfbfmin ? zfbfmin : 0) | (a.zfhmin || a.zfbfmin ? half_moves : 0) |
         (a.zfinx ? 0 : fp_registers) | (a.zcmp ? zcmp : 0) | always_met;
}
}  // namespace needs

// A layout lists an instruction's operands in assembly order, a letter each: "D,S,T,m" or "d,i(s)".
// These are the bits of the word that each letter owns.
constexpr std::uint32_t operand_bits(char letter) {
  switch (letter) {
    case 'd':                     // integer rd
    case 'D': return 0x00000f80;  // FP rd
    case 's':                     // integer rs1
    case 'S':                     // FP rs1
    case 'z':                     // a CSR instruction's 5-bit value
    case 'k': return 0x000f8000;  // the index of fli's constant
    case 't':                     // integer rs2
    case 'T':                     // FP rs2
    case 'w': return 0x01f00000;  // shift of a 32-bit value
    case 'R': return 0xf8000000;  // FP rs3
    case 'm': return 0x00007000;  // rounding mode
    case 'h': return 0x03f00000;  // shift of a register; its top bit is reserved in RV32
    case 'i':                     // 12-bit immediate
    case 'c': return 0xfff00000;  // CSR number
    case 'o':                     // store offset
    case 'b': return 0xfe000f80;  // branch offset
    case 'u':                     // upper immediate
    case 'j': return 0xfffff000;  // jump offset
    case 'a': return 0x06000000;  // acquire and release
    case 'f': return 0xffff8f80;  // a fence's sets, with the fields that a hart must ignore
    case 'n': return 0x4c300000;  // the number in the name of mop.r
    case 'N': return 0x4c000000;  // of mop.rr
    case 'M': return 0x00000700;  // of c.mop, halved
    case 'l': return 0x000000f0;  // Zcmp's list of registers
    case 'p': return 0x0000000c;  // its stack space beyond the list's, in units of 16 bytes
    case 'x': return 0x00000380;  // the first of the two s registers that it moves
    case 'y': return 0x0000001c;  // the second
    default: return 0;
  }
}

constexpr bool is_fp_letter(char letter) {
  return letter == 'D' || letter == 'S' || letter == 'T' || letter == 'R';
}

// How a hart carries an instruction out.
enum class Action : std::uint8_t {
  illegal,
  compute,  // rd = function(rs1, rs2 or the immediate)
  add_to_pc,
  jump,
  jump_register,
  branch,  // if function(rs1, rs2)
  load,
  load_unsigned,
  store,
  load_reserved,
  store_conditional,
  atomic,  // memory = function(memory, rs2)
  csr,
  call,
  breakpoint,
  trap_return,
  nothing,
  fence_instructions,
  manage_block,  // there is no stale data to clean or invalidate, so only the permissions matter
  zero_block,
  sequence,  // as the parts that isa/zcmp.hpp gives
  fp,
};

// An integer function at both widths, made from one generic function object.
struct Function {
  std::uint32_t (*on_32)(std::uint32_t, std::uint32_t) = nullptr;
  std::uint64_t (*on_64)(std::uint64_t, std::uint64_t) = nullptr;

  constexpr Function() = default;
  template <class F>
  constexpr Function(F /*function*/) : on_32(apply<F, std::uint32_t>), on_64(apply<F, std::uint64_t>) {}

 private:
  template <class F, class U>
  static U apply(U a, U b) {
    return static_cast<U>(F{}(a, b));
  }
};

struct Row {
  std::array<char, 16> name{};
  std::string_view layout;
  std::uint32_t match = 0;
  std::uint32_t mask = 0;  // every bit that no operand owns
  Needs needs = needs::base;
  Action action = Action::illegal;
  Kind kind = Kind::system;  // decode() refines a CSR instruction's by its CSR
  int bytes = 0;             // of a memory access; 4 too for the W instructions, which compute on 32 bits
  Function function;
  FpFormat format = FpFormat::f32;
  FpMeaning fp;

  constexpr std::string_view mnemonic() const { return name.data(); }
  constexpr bool has(char operand) const { return layout.find(operand) != std::string_view::npos; }
  constexpr bool is_in(const Architecture& architecture) const {
    return action != Action::illegal && (needs & ~needs::met_by(architecture)) == 0;
  }
};

// Indexed by Op. Row 0 stands for every word that is no instruction, and is in no architecture.
std::span<const Row> rows();

inline const Row& row_of(Op op) {
  return rows()[static_cast<std::size_t>(op)];
}

// The value of a layout letter in a 32-bit word: a register's number in its own file, or an immediate, sign-extended.
std::int32_t operand_value(char letter, std::uint32_t word);

// The inverse: the bits of a word that give a letter this value.
std::uint32_t place_operand(char letter, std::int32_t value);

}  // namespace fpusim::isa
