// Rounds to an integral value in the operand's own format: fround's result, and the first half of a conversion.
module fpu_integral (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  `include "fpu_common.svh"
  `include "fpu_rounding.svh"

  input logic valid_i;
  /* verilator lint_off UNUSEDSIGNAL */
  input operands_t in_i;
  number_t a;
  /* verilator lint_on UNUSEDSIGNAL */
  output integral_t out_o;

  fpu_unpack_number #(ExpWidth, Precision, FlushSubnormals) u_a (
      .valid_i, .word_i(in_i.a), .boxed_i(in_i.boxed[0]), .number_o(a));

  logic [Precision-1:0] dropped;  // a mask of the bits below the units
  logic [Width-2:0] magnitude;
  logic last, guard, sticky;

  always_comb begin
    `FPU_DONT_CARE({dropped, magnitude, last, guard, sticky, out_o})
    if (valid_i) begin
      if (a.exponent < ExpWidth'(Bias)) begin
        guard = a.exponent == ExpWidth'(Bias - 1);
        sticky = guard ? a.significand[Precision-2:0] != '0 : !a.is_zero;
        out_o.exponent = rounds_up(in_i.rounding, a.sign, 1'b0, guard, sticky) ? ExpWidth'(Bias) : '0;
        out_o.fraction = '0;
      end else begin
        dropped = {1'b0, {(Precision - 1) {1'b1}}} >> (a.exponent - ExpWidth'(Bias));
        last = |(a.significand & ~dropped & {dropped[Precision-2:0], 1'b1});
        guard = |(a.significand & dropped & ~(dropped >> 1));
        sticky = |(a.significand & dropped >> 1);
        magnitude = {a.exponent, a.significand[Precision-2:0]};
        {out_o.exponent, out_o.fraction} = rounds_up(in_i.rounding, a.sign, last, guard, sticky) ?
            (magnitude | (Width - 1)'(dropped)) + 1'b1 : magnitude & ~((Width - 1)'(dropped));
      end
      out_o.tag = in_i.tag;
      out_o.operation = in_i.operation;
      out_o.integer_type = in_i.variant[1:0];
      out_o.is_nan = a.is_nan;
      out_o.is_signalling = a.is_signalling;
      out_o.inexact = guard || sticky;
      out_o.sign = a.sign;
    end
  end

endmodule
