// Stage 1: reads every operation as ±a × b ± c, settles the special cases, and adds the exponents.
module fpu_unpack (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  // A separate multiplier knows its operation, which lets synthesis drop the addend.
  parameter bit OnlyMultiplies = 0;
  `include "fpu_common.svh"
  `include "fpu_multiply_add.svh"

  localparam logic [Width-1:0] One = {2'b00, {(ExpWidth - 1) {1'b1}}, {(Precision - 1) {1'b0}}};
  localparam logic [WideExpWidth-1:0] FrameOffset = WideExpWidth'(Precision + 3 - Bias);

  input logic valid_i;
  /* verilator lint_off UNUSEDSIGNAL */
  input operands_t in_i;
  number_t a, b, c;
  /* verilator lint_on UNUSEDSIGNAL */
  output unpacked_t out_o;

  logic adds, multiplies;
  assign multiplies = OnlyMultiplies || in_i.operation == fpu_pkg::OpMultiply;
  assign adds = !multiplies && (in_i.operation == fpu_pkg::OpAdd || in_i.operation == fpu_pkg::OpSubtract);

  fpu_unpack_number #(ExpWidth, Precision, FlushSubnormals) u_a (
      .valid_i, .word_i(in_i.a), .boxed_i(in_i.boxed[0]), .number_o(a));
  fpu_unpack_number #(ExpWidth, Precision, FlushSubnormals) u_b (
      .valid_i, .word_i(adds ? One : in_i.b), .boxed_i(adds || in_i.boxed[1]), .number_o(b));
  fpu_unpack_number #(ExpWidth, Precision, FlushSubnormals) u_c (
      .valid_i,
      .word_i(adds ? in_i.b : (multiplies ? '0 : in_i.c)),
      .boxed_i(adds ? in_i.boxed[1] : multiplies || in_i.boxed[2]),
      .number_o(c));

  logic negates_product, negates_addend, product_sign, addend_sign, signs_differ;
  logic product_is_zero, product_is_infinite, invalid, zero_sign;

  always_comb begin
    `FPU_DONT_CARE({negates_product, negates_addend, product_sign, addend_sign, signs_differ})
    `FPU_DONT_CARE({product_is_zero, product_is_infinite, invalid, zero_sign, out_o})
    if (valid_i) begin
      negates_product = in_i.operation == fpu_pkg::OpNegatedMultiplySubtract ||
          in_i.operation == fpu_pkg::OpNegatedMultiplyAdd;
      negates_addend = in_i.operation == fpu_pkg::OpSubtract || in_i.operation == fpu_pkg::OpMultiplySubtract ||
          in_i.operation == fpu_pkg::OpNegatedMultiplyAdd;
      product_sign = a.sign ^ b.sign ^ negates_product;
      // A product alone is added to a zero of its own sign, which changes nothing in any rounding mode.
      addend_sign = multiplies ? product_sign : c.sign ^ negates_addend;
      signs_differ = product_sign != addend_sign;

      product_is_zero = a.is_zero || b.is_zero;
      product_is_infinite = (a.is_infinite || b.is_infinite) && !a.is_nan && !b.is_nan;
      invalid = a.is_signalling || b.is_signalling || c.is_signalling ||
          (product_is_infinite && (product_is_zero || (c.is_infinite && signs_differ)));
      zero_sign = signs_differ ? in_i.rounding == fpu_pkg::Down : product_sign;

      out_o.carried.tag = in_i.tag;
      out_o.carried.rounding = in_i.rounding;
      out_o.carried.is_nan = invalid || a.is_nan || b.is_nan || c.is_nan;
      out_o.carried.is_infinite = product_is_infinite || c.is_infinite;
      out_o.carried.special_sign = product_is_infinite ? product_sign : (c.is_infinite ? addend_sign : zero_sign);
      out_o.carried.invalid = invalid;
      out_o.carried.divide_by_zero = 1'b0;
      out_o.product_sign = product_sign;
      out_o.subtract = signs_differ;
      // A zero product takes an exponent below any addend's, so that the addend keeps all its bits.
      out_o.frame_exponent =
          product_is_zero ? '0 : WideExpWidth'(a.exponent) + WideExpWidth'(b.exponent) + FrameOffset;
      out_o.addend_exponent = c.exponent;
      out_o.a = a.significand;
      out_o.b = b.significand;
      out_o.c = c.significand;
    end
  end

endmodule
