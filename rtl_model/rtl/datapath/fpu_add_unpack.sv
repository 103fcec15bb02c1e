// Stage 1 of a separate adder: settles the special cases, and puts the larger operand first.
module fpu_add_unpack (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  `include "fpu_common.svh"
  `include "fpu_adder.svh"

  input logic valid_i;
  /* verilator lint_off UNUSEDSIGNAL */
  input operands_t in_i;
  number_t a, b;
  /* verilator lint_on UNUSEDSIGNAL */
  output ordered_t out_o;

  fpu_unpack_number #(ExpWidth, Precision, FlushSubnormals) u_a (
      .valid_i, .word_i(in_i.a), .boxed_i(in_i.boxed[0]), .number_o(a));
  fpu_unpack_number #(ExpWidth, Precision, FlushSubnormals) u_b (
      .valid_i, .word_i(in_i.b), .boxed_i(in_i.boxed[1]), .number_o(b));

  logic b_sign, signs_differ, swap, sign, is_infinite, invalid;

  always_comb begin
    `FPU_DONT_CARE({b_sign, signs_differ, swap, sign, is_infinite, invalid, out_o})
    if (valid_i) begin
      b_sign = b.sign ^ (in_i.operation == fpu_pkg::OpSubtract);
      signs_differ = a.sign != b_sign;
      swap = {b.exponent, b.significand} > {a.exponent, a.significand};
      sign = swap ? b_sign : a.sign;
      is_infinite = a.is_infinite || b.is_infinite;
      invalid = a.is_signalling || b.is_signalling || (a.is_infinite && b.is_infinite && signs_differ);

      out_o.carried.tag = in_i.tag;
      out_o.carried.rounding = in_i.rounding;
      out_o.carried.is_nan = invalid || a.is_nan || b.is_nan;
      out_o.carried.is_infinite = is_infinite;
      out_o.carried.special_sign = signs_differ && !is_infinite ? in_i.rounding == fpu_pkg::Down : sign;
      out_o.carried.invalid = invalid;
      out_o.carried.divide_by_zero = 1'b0;
      out_o.sign = sign;
      out_o.subtract = signs_differ;
      out_o.exponent = swap ? b.exponent : a.exponent;
      out_o.distance = b.exponent > a.exponent ? b.exponent - a.exponent : a.exponent - b.exponent;
      out_o.larger = swap ? b.significand : a.significand;
      out_o.smaller = swap ? a.significand : b.significand;
    end
  end

endmodule
