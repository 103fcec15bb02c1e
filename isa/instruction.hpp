// A decoded instruction, and what the instruction table says of it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "isa/architecture.hpp"

namespace fpusim::isa {

// Both register files in one numbering: x0 to x31 are 0 to 31, f0 to f31 are 32 to 63.
// A register that an instruction does not have is x0, as a source and as a destination.
using Register = std::uint8_t;
inline constexpr Register first_fp_register = 32;
inline constexpr int register_count = 64;

constexpr bool is_fp(Register reg) {
  return reg >= first_fp_register;
}

// "a0", "fa0"
std::string_view register_name(Register reg);

// What timing and reports tell apart. The FPU is offered every kind from fp_load on.
enum class Kind : std::uint8_t {
  alu,
  branch,
  jump,
  load,
  store,
  atomic,
  multiply,
  divide,
  system,      // with an instruction that trapped outside the FPU
  read_cycle,  // any access to cycle or mcycle
  fp_load,
  fp_store,
  fp_add,
  fp_multiply,
  fp_multiply_add,
  fp_divide,
  fp_square_root,
  fp_convert,  // with fround
  fp_misc,
  fp_csr,      // any access to fflags, frm or fcsr
  fp_illegal,  // an encoding in the FP opcodes, or a rounding mode, that the FPU must refuse
};
inline constexpr int kind_count = static_cast<int>(Kind::fp_illegal) + 1;

constexpr bool goes_to_fpu(Kind kind) {
  return kind >= Kind::fp_load;
}

// A row of the instruction table (isa/row.hpp). Op{} is the row of a word that is no instruction.
enum class Op : std::uint16_t;

struct Instruction {
  std::uint32_t word = 0;      // as fetched: 16 bits if compressed
  std::int32_t immediate = 0;  // or the number of a CSR, or the index of fli's constant
  Op op{};
  Kind kind = Kind::alu;
  // The FP format in the mnemonic (f64 for fcvt.w.d), or f32 if there is none. If there are two, the destination's
  // (f32 for fcvt.s.d). In Zcmp, whose words mean different sizes in RV32 and RV64, the format as wide as XLEN.
  FpFormat format = FpFormat::f32;
  Register rd = 0;
  Register rs1 = 0;
  Register rs2 = 0;
  Register rs3 = 0;
};

// What an FP instruction does, whatever its format.
enum class FpOperation : std::uint8_t {
  none,
  load,
  store,
  add,
  subtract,
  multiply,
  multiply_add,
  multiply_subtract,
  negated_multiply_subtract,
  negated_multiply_add,
  divide,
  square_root,
  from_float,
  from_integer,
  to_integer,
  to_integer_modular,
  round_to_integral,
  round_to_integral_exact,
  sign_copy,
  sign_negate,
  sign_xor,
  minimum_number,  // fmin
  maximum_number,
  minimum,  // fminm
  maximum,
  equal,
  less,
  less_equal,
  less_quiet,
  less_equal_quiet,
  classify,
  move_to_integer,
  move_high_to_integer,
  move_from_integer,
  move_pair_from_integer,
  load_immediate,
};

// The values of a conversion's rs2 field.
enum class IntegerType : std::uint8_t { i32, u32, i64, u64 };

struct FpMeaning {
  FpOperation operation = FpOperation::none;
  FpFormat source_format = FpFormat::f32;  // of the FP operands: it differs from `format` only in from_float
  IntegerType integer = IntegerType::i32;
  bool has_rounding = false;  // bits 14:12 are a rounding mode, even if the result is always exact
};

// In bytes. The first 16 bits decide.
constexpr int length_of(std::uint32_t word) {
  return (word & 3) == 3 ? 4 : 2;
}

// Whether the word is one that c.fsdsp, Zcmp and Zcmt each give a meaning of their own.
constexpr bool is_in_place_of_fsdsp(std::uint32_t word) {
  return (word & 0xe003) == 0xa002;
}

// Decodes 16 or 32 bits. A word that the architecture lacks has no registers, and the kind fp_illegal if its opcode
// is one of the FPU's (a reserved static rounding mode too), or else system.
Instruction decode(std::uint32_t word, const Architecture& architecture);

// The 32-bit word that a compressed one stands for; any other word is returned as it is.
std::uint32_t expand(std::uint32_t word, int xlen);

const FpMeaning& fp_meaning(Op op);

// "fmadd.d fa0, fa1, fa2, fa3". It uses no aliases, and shows a compressed instruction as the one it stands for.
std::string disassemble(const Instruction& instruction, std::uint64_t pc);

}  // namespace fpusim::isa
