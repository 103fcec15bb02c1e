// Stage 6: raises the exceptions, and chooses between the rounded number and a special result.
module fpu_flag (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  `include "fpu_common.svh"
  `include "fpu_rounding.svh"

  input logic valid_i;
  input rounded_t in_i;
  output result_t out_o;

  always_comb begin
    `FPU_DONT_CARE(out_o)
    if (valid_i) begin
      out_o.tag = in_i.carried.tag;
      out_o.flags = '0;
      if (in_i.carried.is_nan) begin
        out_o.flags.invalid = in_i.carried.invalid;
        out_o.value = CanonicalNan;
      end else if (in_i.carried.is_infinite) begin
        out_o.flags.divide_by_zero = in_i.carried.divide_by_zero;
        out_o.value = {in_i.carried.special_sign, Infinity};
      end else if (in_i.exponent >= WideExpWidth'(2 ** ExpWidth - 1)) begin
        out_o.flags.overflow = 1'b1;
        out_o.flags.inexact = 1'b1;
        if (rounds_up(in_i.carried.rounding, in_i.sign, 1'b1, 1'b1, 1'b1)) out_o.value = {in_i.sign, Infinity};
        else out_o.value = {in_i.sign, Infinity - 1'b1};
      end else if (FlushSubnormals && in_i.tiny) begin
        out_o.flags.underflow = 1'b1;
        out_o.flags.inexact = 1'b1;
        out_o.value = {in_i.sign, {(Width - 1) {1'b0}}};
      end else begin
        out_o.flags.underflow = in_i.tiny && in_i.inexact;
        out_o.flags.inexact = in_i.inexact;
        out_o.value = {in_i.sign, ExpWidth'(in_i.exponent), in_i.fraction};
      end
    end
  end

endmodule
