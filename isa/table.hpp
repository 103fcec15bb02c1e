// The instruction table. Decoding, disassembly, the hart and the random generator all follow from these rows.
// Only code that needs a row at compile time includes this; the rest calls rows().
#pragma once

#include <functional>

#include "isa/integer_functions.hpp"
#include "isa/table_builder.hpp"

namespace fpusim::isa {

constexpr void add_base_rows(TableBuilder& t) {
  using namespace integer;
  using needs::rv64;

  t.compute("lui", "d,u", 0x00000037, second);
  t.add("auipc", "d,u", 0x00000017, Action::add_to_pc, Kind::alu);
  t.add("jal", "d,j", 0x0000006f, Action::jump, Kind::jump);
  t.add("jalr", "d,i(s)", 0x00000067, Action::jump_register, Kind::jump);
  t.branch("beq", 0x00000063, std::equal_to{});
  t.branch("bne", 0x00001063, std::not_equal_to{});
  t.branch("blt", 0x00004063, less_signed);
  t.branch("bge", 0x00005063, at_least_signed);
  t.branch("bltu", 0x00006063, std::less{});
  t.branch("bgeu", 0x00007063, std::greater_equal{});

  t.load("lb", 0x00000003, Action::load);
  t.load("lh", 0x00001003, Action::load);
  t.load("lw", 0x00002003, Action::load);
  t.load("ld", 0x00003003, Action::load, rv64);
  t.load("lbu", 0x00004003, Action::load_unsigned);
  t.load("lhu", 0x00005003, Action::load_unsigned);
  t.load("lwu", 0x00006003, Action::load_unsigned, rv64);
  t.store("sb", 0x00000023);
  t.store("sh", 0x00001023);
  t.store("sw", 0x00002023);
  t.store("sd", 0x00003023, rv64);

  t.compute("addi", "d,s,i", 0x00000013, std::plus{});
  t.compute("slti", "d,s,i", 0x00002013, less_signed);
  t.compute("sltiu", "d,s,i", 0x00003013, std::less{});
  t.compute("xori", "d,s,i", 0x00004013, std::bit_xor{});
  t.compute("ori", "d,s,i", 0x00006013, std::bit_or{});
  t.compute("andi", "d,s,i", 0x00007013, std::bit_and{});
  t.compute("slli", "d,s,h", 0x00001013, shift_left);
  t.compute("srli", "d,s,h", 0x00005013, shift_right);
  t.compute("srai", "d,s,h", 0x40005013, shift_right_signed);
  t.compute("add", "d,s,t", 0x00000033, std::plus{});
  t.compute("sub", "d,s,t", 0x40000033, std::minus{});
  t.compute("sll", "d,s,t", 0x00001033, shift_left);
  t.compute("slt", "d,s,t", 0x00002033, less_signed);
  t.compute("sltu", "d,s,t", 0x00003033, std::less{});
  t.compute("xor", "d,s,t", 0x00004033, std::bit_xor{});
  t.compute("srl", "d,s,t", 0x00005033, shift_right);
  t.compute("sra", "d,s,t", 0x40005033, shift_right_signed);
  t.compute("or", "d,s,t", 0x00006033, std::bit_or{});
  t.compute("and", "d,s,t", 0x00007033, std::bit_and{});
  t.word("addiw", "d,s,i", 0x0000001b, std::plus{});
  t.word("slliw", "d,s,w", 0x0000101b, shift_left);
  t.word("srliw", "d,s,w", 0x0000501b, shift_right);
  t.word("sraiw", "d,s,w", 0x4000501b, shift_right_signed);
  t.word("addw", "d,s,t", 0x0000003b, std::plus{});
  t.word("subw", "d,s,t", 0x4000003b, std::minus{});
  t.word("sllw", "d,s,t", 0x0000103b, shift_left);
  t.word("srlw", "d,s,t", 0x0000503b, shift_right);
  t.word("sraw", "d,s,t", 0x4000503b, shift_right_signed);

  t.add("fence", "f", 0x0000000f, Action::nothing, Kind::system);
  t.add("fence.i", "f", 0x0000100f, Action::fence_instructions, Kind::system);
  t.add("ecall", "", 0x00000073, Action::call, Kind::system);
  t.add("ebreak", "", 0x00100073, Action::breakpoint, Kind::system);
  t.add("mret", "", 0x30200073, Action::trap_return, Kind::system);
  t.add("wfi", "", 0x10500073, Action::nothing, Kind::system);
  t.add("csrrw", "d,c,s", 0x00001073, Action::csr, Kind::system);
  t.add("csrrs", "d,c,s", 0x00002073, Action::csr, Kind::system);
  t.add("csrrc", "d,c,s", 0x00003073, Action::csr, Kind::system);
  t.add("csrrwi", "d,c,z", 0x00005073, Action::csr, Kind::system);
  t.add("csrrsi", "d,c,z", 0x00006073, Action::csr, Kind::system);
  t.add("csrrci", "d,c,z", 0x00007073, Action::csr, Kind::system);
}

constexpr void add_multiply_and_atomic_rows(TableBuilder& t) {
  using namespace integer;
  using needs::base;

  t.compute("mul", "d,s,t", 0x02000033, std::multiplies{}, base, Kind::multiply);
  t.compute("mulh", "d,s,t", 0x02001033, multiply_high, base, Kind::multiply);
  t.compute("mulhsu", "d,s,t", 0x02002033, multiply_high_mixed, base, Kind::multiply);
  t.compute("mulhu", "d,s,t", 0x02003033, multiply_high_unsigned, base, Kind::multiply);
  t.compute("div", "d,s,t", 0x02004033, divide_signed, base, Kind::divide);
  t.compute("divu", "d,s,t", 0x02005033, divide_unsigned, base, Kind::divide);
  t.compute("rem", "d,s,t", 0x02006033, remainder_signed, base, Kind::divide);
  t.compute("remu", "d,s,t", 0x02007033, remainder_unsigned, base, Kind::divide);
  t.word("mulw", "d,s,t", 0x0200003b, std::multiplies{}, Kind::multiply);
  t.word("divw", "d,s,t", 0x0200403b, divide_signed, Kind::divide);
  t.word("divuw", "d,s,t", 0x0200503b, divide_unsigned, Kind::divide);
  t.word("remw", "d,s,t", 0x0200603b, remainder_signed, Kind::divide);
  t.word("remuw", "d,s,t", 0x0200703b, remainder_unsigned, Kind::divide);

  t.atomic("lr", "ad,(s)", 0x1000002f, Action::load_reserved);
  t.atomic("sc", "ad,t,(s)", 0x1800002f, Action::store_conditional);
  t.atomic("amoswap", "ad,t,(s)", 0x0800002f, Action::atomic, second);
  t.atomic("amoadd", "ad,t,(s)", 0x0000002f, Action::atomic, std::plus{});
  t.atomic("amoxor", "ad,t,(s)", 0x2000002f, Action::atomic, std::bit_xor{});
  t.atomic("amoand", "ad,t,(s)", 0x6000002f, Action::atomic, std::bit_and{});
  t.atomic("amoor", "ad,t,(s)", 0x4000002f, Action::atomic, std::bit_or{});
  t.atomic("amomin", "ad,t,(s)", 0x8000002f, Action::atomic, min_signed);
  t.atomic("amomax", "ad,t,(s)", 0xa000002f, Action::atomic, max_signed);
  t.atomic("amominu", "ad,t,(s)", 0xc000002f, Action::atomic, min_unsigned);
  t.atomic("amomaxu", "ad,t,(s)", 0xe000002f, Action::atomic, max_unsigned);
}

// Zba, Zbb and Zbs.
constexpr void add_bit_manipulation_rows(TableBuilder& t) {
  using namespace integer;
  using needs::rv32, needs::rv64;

  t.compute("sh1add", "d,s,t", 0x20002033, ShiftAdd<1>{});
  t.compute("sh2add", "d,s,t", 0x20004033, ShiftAdd<2>{});
  t.compute("sh3add", "d,s,t", 0x20006033, ShiftAdd<3>{});
  t.compute("add.uw", "d,s,t", 0x0800003b, ShiftWordAdd<0>{}, rv64);
  t.compute("sh1add.uw", "d,s,t", 0x2000203b, ShiftWordAdd<1>{}, rv64);
  t.compute("sh2add.uw", "d,s,t", 0x2000403b, ShiftWordAdd<2>{}, rv64);
  t.compute("sh3add.uw", "d,s,t", 0x2000603b, ShiftWordAdd<3>{}, rv64);
  t.compute("slli.uw", "d,s,h", 0x0800101b, shift_word_left, rv64);

  t.compute("andn", "d,s,t", 0x40007033, and_not);
  t.compute("orn", "d,s,t", 0x40006033, or_not);
  t.compute("xnor", "d,s,t", 0x40004033, xor_not);
  t.compute("clz", "d,s", 0x60001013, leading_zeros);
  t.compute("ctz", "d,s", 0x60101013, trailing_zeros);
  t.compute("cpop", "d,s", 0x60201013, count_ones);
  t.compute("min", "d,s,t", 0x0a004033, min_signed);
  t.compute("minu", "d,s,t", 0x0a005033, min_unsigned);
  t.compute("max", "d,s,t", 0x0a006033, max_signed);
  t.compute("maxu", "d,s,t", 0x0a007033, max_unsigned);
  t.compute("sext.b", "d,s", 0x60401013, extend_byte);
  t.compute("sext.h", "d,s", 0x60501013, extend_half);
  t.compute("zext.h", "d,s", 0x08004033, low_half, rv32);
  t.compute("zext.h", "d,s", 0x0800403b, low_half, rv64);
  t.compute("rol", "d,s,t", 0x60001033, rotate_left);
  t.compute("ror", "d,s,t", 0x60005033, rotate_right);
  t.compute("rori", "d,s,h", 0x60005013, rotate_right);
  t.compute("orc.b", "d,s", 0x28705013, fill_nonzero_bytes);
  t.compute("rev8", "d,s", 0x69805013, reverse_bytes, rv32);
  t.compute("rev8", "d,s", 0x6b805013, reverse_bytes, rv64);
  t.word("clzw", "d,s", 0x6000101b, leading_zeros);
  t.word("ctzw", "d,s", 0x6010101b, trailing_zeros);
  t.word("cpopw", "d,s", 0x6020101b, count_ones);
  t.word("rolw", "d,s,t", 0x6000103b, rotate_left);
  t.word("rorw", "d,s,t", 0x6000503b, rotate_right);
  t.word("roriw", "d,s,w", 0x6000501b, rotate_right);

  t.compute("bclr", "d,s,t", 0x48001033, clear_bit);
  t.compute("bclri", "d,s,h", 0x48001013, clear_bit);
  t.compute("bext", "d,s,t", 0x48005033, extract_bit);
  t.compute("bexti", "d,s,h", 0x48005013, extract_bit);
  t.compute("binv", "d,s,t", 0x68001033, invert_bit);
  t.compute("binvi", "d,s,h", 0x68001013, invert_bit);
  t.compute("bset", "d,s,t", 0x28001033, set_bit);
  t.compute("bseti", "d,s,h", 0x28001013, set_bit);
}

// Zbc, Zicond, Zimop, Zcmop, Zicbom, Zicboz, Zawrs and Zcmp. Zcb's instructions are short forms of other rows, and
// those of Zicbop, Zihintpause and Zihintntl are cases of other rows that have no effect.
constexpr void add_small_extension_rows(TableBuilder& t) {
  using namespace integer;
  using namespace needs;

  t.compute("clmul", "d,s,t", 0x0a001033, carryless_low, zbc, Kind::multiply);
  t.compute("clmulr", "d,s,t", 0x0a002033, carryless_reversed, zbc, Kind::multiply);
  t.compute("clmulh", "d,s,t", 0x0a003033, carryless_high, zbc, Kind::multiply);
  t.compute("czero.eqz", "d,s,t", 0x0e005033, zero_if_zero, zicond);
  t.compute("czero.nez", "d,s,t", 0x0e007033, zero_if_nonzero, zicond);
  t.compute("mop.r.", "nd,s", 0x81c04073, zero, zimop);
  t.compute("mop.rr.", "Nd,s,t", 0x82004073, zero, zimop);
  t.add("c.mop.", "M", 0x00006081, Action::nothing, Kind::alu, zimop);

  t.add("cbo.inval", "(s)", 0x0000200f, Action::manage_block, Kind::system, zicbo);
  t.add("cbo.clean", "(s)", 0x0010200f, Action::manage_block, Kind::system, zicbo);
  t.add("cbo.flush", "(s)", 0x0020200f, Action::manage_block, Kind::system, zicbo);
  t.add("cbo.zero", "(s)", 0x0040200f, Action::zero_block, Kind::store, zicbo).bytes = cache_block_bytes;
  // A wait may end at any time, and nothing else could end it on a lone hart.
  t.add("wrs.nto", "", 0x00d00073, Action::nothing, Kind::system, zawrs);
  t.add("wrs.sto", "", 0x01d00073, Action::nothing, Kind::system, zawrs);

  t.add("cm.push", "l,p", 0x0000b802, Action::sequence, Kind::system, zcmp);
  t.add("cm.pop", "l,p", 0x0000ba02, Action::sequence, Kind::system, zcmp);
  t.add("cm.popretz", "l,p", 0x0000bc02, Action::sequence, Kind::system, zcmp);
  t.add("cm.popret", "l,p", 0x0000be02, Action::sequence, Kind::system, zcmp);
  t.add("cm.mvsa01", "x,y", 0x0000ac22, Action::sequence, Kind::system, zcmp);
  t.add("cm.mva01s", "x,y", 0x0000ac62, Action::sequence, Kind::system, zcmp);
}

// F, D, Q, Zfh, Zfhmin, Zfa and Zfbfmin.
constexpr void add_fp_rows(TableBuilder& t) {
  using namespace needs;
  using enum FpFormat;
  using enum FpOperation;

  t.fp("flh", "D,i(s)", 0x00001007, load, f16, half_moves);
  t.fp("flw", "D,i(s)", 0x00002007, load, f32, base);
  t.fp("fld", "D,i(s)", 0x00003007, load, f64, d);
  t.fp("flq", "D,i(s)", 0x00004007, load, f128, q);
  t.fp("fsh", "T,o(s)", 0x00001027, store, f16, half_moves);
  t.fp("fsw", "T,o(s)", 0x00002027, store, f32, base);
  t.fp("fsd", "T,o(s)", 0x00003027, store, f64, d);
  t.fp("fsq", "T,o(s)", 0x00004027, store, f128, q);

  t.fp_each("fmadd.*", "D,S,T,R,m", 0x00000043, multiply_add);
  t.fp_each("fmsub.*", "D,S,T,R,m", 0x00000047, multiply_subtract);
  t.fp_each("fnmsub.*", "D,S,T,R,m", 0x0000004b, negated_multiply_subtract);
  t.fp_each("fnmadd.*", "D,S,T,R,m", 0x0000004f, negated_multiply_add);
  t.fp_each("fadd.*", "D,S,T,m", 0x00000053, add);
  t.fp_each("fsub.*", "D,S,T,m", 0x08000053, subtract);
  t.fp_each("fmul.*", "D,S,T,m", 0x10000053, multiply);
  t.fp_each("fdiv.*", "D,S,T,m", 0x18000053, divide);
  t.fp_each("fsqrt.*", "D,S,m", 0x58000053, square_root);

  t.fp_each("fsgnj.*", "D,S,T", 0x20000053, sign_copy);
  t.fp_each("fsgnjn.*", "D,S,T", 0x20001053, sign_negate);
  t.fp_each("fsgnjx.*", "D,S,T", 0x20002053, sign_xor);
  t.fp_each("fmin.*", "D,S,T", 0x28000053, minimum_number);
  t.fp_each("fmax.*", "D,S,T", 0x28001053, maximum_number);
  t.fp_each("fminm.*", "D,S,T", 0x28002053, minimum, zfa);
  t.fp_each("fmaxm.*", "D,S,T", 0x28003053, maximum, zfa);
  t.fp_each("fle.*", "d,S,T", 0xa0000053, less_equal);
  t.fp_each("flt.*", "d,S,T", 0xa0001053, less);
  t.fp_each("feq.*", "d,S,T", 0xa0002053, equal);
  t.fp_each("fleq.*", "d,S,T", 0xa0004053, less_equal_quiet, zfa);
  t.fp_each("fltq.*", "d,S,T", 0xa0005053, less_quiet, zfa);
  t.fp_each("fclass.*", "d,S", 0xe0001053, classify);
  t.fp_each("fli.*", "D,k", 0xf0100053, load_immediate, zfa);

  t.fp_each("fcvt.w.*", "d,S,m", 0xc0000053, to_integer);
  t.fp_each("fcvt.wu.*", "d,S,m", 0xc0100053, to_integer);
  t.fp_each("fcvt.l.*", "d,S,m", 0xc0200053, to_integer, rv64);
  t.fp_each("fcvt.lu.*", "d,S,m", 0xc0300053, to_integer, rv64);
  t.fp_each("fcvt.*.w", "D,s,m", 0xd0000053, from_integer);
  t.fp_each("fcvt.*.wu", "D,s,m", 0xd0100053, from_integer);
  t.fp_each("fcvt.*.l", "D,s,m", 0xd0200053, from_integer, rv64);
  t.fp_each("fcvt.*.lu", "D,s,m", 0xd0300053, from_integer, rv64);
  t.fp_each("fround.*", "D,S,m", 0x40400053, round_to_integral, zfa);
  t.fp_each("froundnx.*", "D,S,m", 0x40500053, round_to_integral_exact, zfa);
  t.fp("fcvtmod.w.d", "d,S", 0xc2801053, to_integer_modular, f64, zfa | d);

  t.fp_convert("fcvt.s.d", 0x40100053, f32, f64, d);
  t.fp_convert("fcvt.s.h", 0x40200053, f32, f16, zfhmin);
  t.fp_convert("fcvt.s.q", 0x40300053, f32, f128, q);
  t.fp_convert("fcvt.s.bf16", 0x40600053, f32, bf16, zfbfmin);
  t.fp_convert("fcvt.d.s", 0x42000053, f64, f32, d);
  t.fp_convert("fcvt.d.h", 0x42200053, f64, f16, d | zfhmin);
  t.fp_convert("fcvt.d.q", 0x42300053, f64, f128, q);
  t.fp_convert("fcvt.h.s", 0x44000053, f16, f32, zfhmin);
  t.fp_convert("fcvt.h.d", 0x44100053, f16, f64, d | zfhmin);
  t.fp_convert("fcvt.h.q", 0x44300053, f16, f128, q | zfhmin);
  t.fp_convert("fcvt.bf16.s", 0x44800053, bf16, f32, zfbfmin);
  t.fp_convert("fcvt.q.s", 0x46000053, f128, f32, q);
  t.fp_convert("fcvt.q.d", 0x46100053, f128, f64, q);
  t.fp_convert("fcvt.q.h", 0x46200053, f128, f16, q | zfhmin);

  t.fp("fmv.x.w", "d,S", 0xe0000053, move_to_integer, f32, base);
  t.fp("fmv.x.d", "d,S", 0xe2000053, move_to_integer, f64, d | rv64);
  t.fp("fmv.x.h", "d,S", 0xe4000053, move_to_integer, f16, half_moves);
  t.fp("fmv.w.x", "D,s", 0xf0000053, move_from_integer, f32, base);
  t.fp("fmv.d.x", "D,s", 0xf2000053, move_from_integer, f64, d | rv64);
  t.fp("fmv.h.x", "D,s", 0xf4000053, move_from_integer, f16, half_moves);
  t.fp("fmvh.x.d", "d,S", 0xe2100053, move_high_to_integer, f64, zfa | d | rv32);
  t.fp("fmvh.x.q", "d,S", 0xe6100053, move_high_to_integer, f128, zfa | q | rv64);
  t.fp("fmvp.d.x", "D,s,t", 0xb2000053, move_pair_from_integer, f64, zfa | d | rv32);
  t.fp("fmvp.q.x", "D,s,t", 0xb6000053, move_pair_from_integer, f128, zfa | q | rv64);
}

inline constexpr TableBuilder table = [] {
  TableBuilder t;
  add_base_rows(t);
  add_multiply_and_atomic_rows(t);
  add_bit_manipulation_rows(t);
  add_fp_rows(t);
  add_small_extension_rows(t);
  return t;
}();

// A row of the table, found by its mnemonic at compile time.
class Named {
 public:
  consteval Named(const char* mnemonic, int xlen = 64) {
    const Needs other_xlen = xlen == 64 ? needs::rv32 : needs::rv64;
    while (table.rows[index_].mnemonic() != mnemonic || (table.rows[index_].needs & other_xlen) != 0) ++index_;
  }
  constexpr Op op() const { return static_cast<Op>(index_); }
  constexpr const Row& row() const { return table.rows[index_]; }

 private:
  std::size_t index_ = 0;
};

}  // namespace fpusim::isa
