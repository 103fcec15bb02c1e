/* X(operation, instruction, result register). Operands are in v0 to v2, and the first in x0 too. */
#pragma once

/* clang-format off */
#define ARM_FORMAT(X, f, r)                                          \
  X(f "_add", "fadd " r "0, " r "0, " r "1", "d0")                   \
  X(f "_sub", "fsub " r "0, " r "0, " r "1", "d0")                   \
  X(f "_mul", "fmul " r "0, " r "0, " r "1", "d0")                   \
  X(f "_div", "fdiv " r "0, " r "0, " r "1", "d0")                   \
  X(f "_sqrt", "fsqrt " r "0, " r "0", "d0")                         \
  X(f "_mulAdd", "fmadd " r "0, " r "0, " r "1, " r "2", "d0")       \
  X(f "_roundToInt", "frintx " r "0, " r "0", "d0")                  \
  X(f "_minimum", "fmin " r "0, " r "0, " r "1", "d0")               \
  X(f "_maximum", "fmax " r "0, " r "0, " r "1", "d0")               \
  X(f "_minNum", "fminnm " r "0, " r "0, " r "1", "d0")              \
  X(f "_maxNum", "fmaxnm " r "0, " r "0, " r "1", "d0")              \
  X(f "_eq", "fcmeq " r "0, " r "0, " r "1", "d0")                   \
  X(f "_ge", "fcmge " r "0, " r "0, " r "1", "d0")                   \
  X(f "_to_i32_r_minMag", "fcvtzs w0, " r "0", "x0")                 \
  X(f "_to_ui32_r_minMag", "fcvtzu w0, " r "0", "x0")                \
  X(f "_to_i64_r_minMag", "fcvtzs x0, " r "0", "x0")                 \
  X(f "_to_ui64_r_minMag", "fcvtzu x0, " r "0", "x0")                \
  X("i32_to_" f, "scvtf " r "0, w0", "d0")                           \
  X("ui64_to_" f, "ucvtf " r "0, x0", "d0")

#define ARM_INSTRUCTIONS(X)                                                \
  ARM_FORMAT(X, "f16", "h") ARM_FORMAT(X, "f32", "s") ARM_FORMAT(X, "f64", "d") \
  X("f32_to_f64", "fcvt d0, s0", "d0") X("f64_to_f32", "fcvt s0, d0", "d0")  \
  X("f16_to_f32", "fcvt s0, h0", "d0") X("f32_to_f16", "fcvt h0, s0", "d0")  \
  X("f16_to_f64", "fcvt d0, h0", "d0") X("f64_to_f16", "fcvt h0, d0", "d0")  \
  X("f32_to_bf16", "bfcvt h0, s0", "d0")
/* clang-format on */

/* The guest overwrites the first operand with the result, and `control` (FPCR) with FPSR. */
struct ArmCase {
  unsigned long long instruction;
  unsigned long long control;
  unsigned long long operands[3];
};
