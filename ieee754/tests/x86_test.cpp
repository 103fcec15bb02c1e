// The x86 profile against the machine that runs the test.
#include "cmake/test_needs.hpp"
#include "ieee754/host/cpu.hpp"
#include "ieee754/tests/tally.hpp"

#ifdef __x86_64__
namespace fpusim::ieee754::test {
namespace {

// Operands go in, and the result comes out in the first. Returns the status register.
using Hardware = unsigned (*)(Operands&, unsigned control);

struct Instruction {
  const char* operation;
  Hardware run;
  bool needs_avx512 = false;
};

// Operands are in xmm0 to xmm2, and the first in rax too. `result` is one of those.
#define SSE(operation, code, result, ...)                                                                        \
  {                                                                                                              \
    operation, [](Operands& x, unsigned control) {                                                               \
      asm volatile("movq (%1), %%xmm0; movq (%2), %%xmm1; movq (%3), %%xmm2; movq (%1), %%rax; ldmxcsr %0;" code \
                   "; stmxcsr %0; ldmxcsr %4; movq %%" result ", (%1)"                                           \
                   : "+m"(control)                                                                               \
                   : "r"(&x[0]), "r"(&x[1]), "r"(&x[2]), "m"(host::default_modes)                                \
                   : "xmm0", "xmm1", "xmm2", "rax", "memory", "cc");                                             \
      return control;                                                                                            \
    } __VA_OPT__(, ) __VA_ARGS__                                                                                 \
  }
#define SSE_FORMAT(f, s)                                                                                              \
  SSE(f "_add", "add" s " %%xmm1, %%xmm0", "xmm0"), SSE(f "_sub", "sub" s " %%xmm1, %%xmm0", "xmm0"),                 \
      SSE(f "_mul", "mul" s " %%xmm1, %%xmm0", "xmm0"), SSE(f "_div", "div" s " %%xmm1, %%xmm0", "xmm0"),             \
      SSE(f "_sqrt", "sqrt" s " %%xmm0, %%xmm0", "xmm0"),                                                             \
      SSE(f "_mulAdd", "vfmadd231" s " %%xmm1, %%xmm0, %%xmm2", "xmm2"),                                              \
      SSE(f "_roundToInt", "round" s " $4, %%xmm0, %%xmm0", "xmm0"),                                                  \
      SSE(f "_eq", "cmpeq" s " %%xmm1, %%xmm0", "xmm0"), SSE(f "_lt", "cmplt" s " %%xmm1, %%xmm0", "xmm0"),           \
      SSE(f "_le", "cmple" s " %%xmm1, %%xmm0", "xmm0"), SSE(f "_ne", "cmpneq" s " %%xmm1, %%xmm0", "xmm0"),          \
      SSE(f "_not_lt", "cmpnlt" s " %%xmm1, %%xmm0", "xmm0"), SSE(f "_not_le", "cmpnle" s " %%xmm1, %%xmm0", "xmm0"), \
      SSE(f "_unordered", "cmpunord" s " %%xmm1, %%xmm0", "xmm0"),                                                    \
      SSE(f "_ordered", "cmpord" s " %%xmm1, %%xmm0", "xmm0"), SSE(f "_to_i32", "cvt" s "2si %%xmm0, %%eax", "rax"),  \
      SSE(f "_to_i64", "cvt" s "2si %%xmm0, %%rax", "rax"),                                                           \
      SSE(f "_to_i32_r_minMag", "cvtt" s "2si %%xmm0, %%eax", "rax"),                                                 \
      SSE(f "_to_ui32", "vcvt" s "2usi %%xmm0, %%eax", "rax", true),                                                  \
      SSE(f "_to_ui64", "vcvt" s "2usi %%xmm0, %%rax", "rax", true),                                                  \
      SSE("i32_to_" f, "cvtsi2" s " %%eax, %%xmm0", "xmm0"), SSE("i64_to_" f, "cvtsi2" s " %%rax, %%xmm0", "xmm0")
#define AVX_COMPARE(name, condition) SSE("f32_" name, "vcmp" condition "ss %%xmm1, %%xmm0, %%xmm0", "xmm0")

const std::vector<Instruction> sse_instructions{
    SSE_FORMAT("f32", "ss"),
    SSE_FORMAT("f64", "sd"),
    SSE("f32_to_f64", "cvtss2sd %%xmm0, %%xmm0", "xmm0"),
    SSE("f64_to_f32", "cvtsd2ss %%xmm0, %%xmm0", "xmm0"),
    AVX_COMPARE("eq_signaling", "eq_os"),
    AVX_COMPARE("ne_signaling", "neq_us"),
    AVX_COMPARE("gt", "gt_os"),
    AVX_COMPARE("ge", "ge_os"),
    AVX_COMPARE("not_gt", "ngt_us"),
    AVX_COMPARE("not_ge", "nge_us"),
    AVX_COMPARE("lt_quiet", "lt_oq"),
    AVX_COMPARE("le_quiet", "le_oq"),
    AVX_COMPARE("gt_quiet", "gt_oq"),
    AVX_COMPARE("ge_quiet", "ge_oq"),
    AVX_COMPARE("not_lt_quiet", "nlt_uq"),
    AVX_COMPARE("not_le_quiet", "nle_uq"),
    AVX_COMPARE("not_gt_quiet", "ngt_uq"),
    AVX_COMPARE("not_ge_quiet", "nge_uq"),
};

// The operands are at %1 and %2.
#define X87(operation, code)                                      \
  {                                                               \
    operation, [](Operands& x, unsigned control) {                \
      asm volatile("fninit; fldcw %0;" code "; fnstsw %0; fninit" \
                   : "+m"(control)                                \
                   : "r"(&x[0]), "r"(&x[1])                       \
                   : "rax", "memory", "cc", "st", "st(1)");       \
      return control;                                             \
    }                                                             \
  }
#define X87_BINARY(name, code) X87("extF80_" name, "fldt (%2); fldt (%1);" code "; fstpt (%1)")
#define X87_COMPARE(name, code, test) \
  X87("extF80_" name,                 \
      "fldt (%1); fldt (%2);" code " %%st(1), %%st; set" test " %%al; setnp %%ah; and %%ah, %%al; mov %%al, (%1)")

const std::vector<Instruction> x87_instructions{
    X87_BINARY("add", "fadd %%st(1), %%st"),
    X87_BINARY("sub", "fsub %%st(1), %%st"),
    X87_BINARY("mul", "fmul %%st(1), %%st"),
    X87_BINARY("div", "fdiv %%st(1), %%st"),
    X87_BINARY("sqrt", "fsqrt"),
    X87_BINARY("roundToInt", "frndint"),
    X87_BINARY("rem", "1: fprem1; fnstsw %%ax; test $0x400, %%ax; jnz 1b"),
    X87_COMPARE("lt", "fcomi", "a"),
    X87_COMPARE("le_quiet", "fucomi", "ae"),
    X87_COMPARE("eq", "fucomi", "e"),
    X87("extF80_to_f32", "fldt (%1); fstps (%1)"),
    X87("extF80_to_f64", "fldt (%1); fstpl (%1)"),
    X87("extF80_to_i32", "fldt (%1); fistpl (%1)"),
    X87("extF80_to_i64", "fldt (%1); fistpll (%1)"),
    X87("f32_to_extF80", "flds (%1); fstpt (%1)"),
    X87("f64_to_extF80", "fldl (%1); fstpt (%1)"),
    X87("i64_to_extF80", "fildll (%1); fstpt (%1)"),
};

// In the order of the rounding-control field.
constexpr std::array hardware_modes{Rounding::nearest_even, Rounding::down, Rounding::up, Rounding::toward_zero};

void check(Tally& tally, const Instruction& instruction, const Operation& operation, const Operands& operands,
           const Environment& env, unsigned control) {
  Operands registers = operands;
  const unsigned status = instruction.run(registers, control);
  // Bit 1 is the denormal-operand flag, which the standard does not have.
  constexpr std::array flag_of_bit{flag::invalid,  flag::none,      flag::divide_by_zero,
                                   flag::overflow, flag::underflow, flag::inexact};
  Result<AnyBits> hardware{registers[0] & low_bits<AnyBits>(operation.result_type().width)};
  for (std::size_t position = 0; position < flag_of_bit.size(); ++position) {
    if (is_odd(status >> position)) hardware.flags |= flag_of_bit[position];
  }
  tally.expect(operation, operands, env, operation.evaluate(operands, env, true), hardware);
}

}  // namespace

TEST_CASE("the x86 profile matches this machine's SSE unit, FTZ and DAZ included" *
          needs("a CPU with FMA", __builtin_cpu_supports("fma") != 0)) {
  Random random(8);
  Tally tally;
  for (const Instruction& instruction : sse_instructions) {
    if (instruction.needs_avx512 && !host::has_avx512) continue;
    const Operation operation = named(instruction.operation);
    for (int sample = 0; sample < 10'000 * scale(); ++sample) {
      const int mode = sample % 4;
      const Environment env{.rounding = hardware_modes[mode],
                            .profile = Profile::x86,
                            .paths = Paths::integer,
                            .flush_to_zero = random.one_in(3),
                            .denormals_are_zero = random.one_in(3)};
      const unsigned mxcsr = host::default_modes | env.flush_to_zero << 15 | mode << 13 | env.denormals_are_zero << 6;
      check(tally, instruction, operation, boundary_operands(random, operation), env, mxcsr);
    }
  }
  tally.finish();
}

TEST_CASE("the x86 profile matches this machine's x87, precision control and non-canonical encodings included") {
  constexpr unsigned all_masked = 0x7f;
  constexpr std::array precision_field{3, 2, 0};
  Random random(9);
  Tally tally;
  for (const Instruction& instruction : x87_instructions) {
    const Operation operation = named(instruction.operation);
    for (int sample = 0; sample < 24'000 * scale(); ++sample) {
      const int mode = sample % 4;
      const int precision = sample % 3;
      const Environment env{.rounding = hardware_modes[mode],
                            .profile = Profile::x86,
                            .x87_precision = static_cast<X87Precision>(precision)};
      check(tally, instruction, operation, with_non_canonical(random, operation, boundary_operands(random, operation)),
            env, all_masked | precision_field[precision] << 8 | mode << 10);
    }
  }
  tally.finish();
}

}  // namespace fpusim::ieee754::test
#endif
