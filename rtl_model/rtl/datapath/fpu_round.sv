// Stage 5: rounds. Exponent and fraction are incremented as one number, so a carry needs no second normalization.
module fpu_round (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  `include "fpu_common.svh"
  `include "fpu_rounding.svh"

  input logic valid_i;
  input normalized_t in_i;
  output rounded_t out_o;

  logic normal, inexact, zero, increment, reaches_normal;
  logic [Precision-2:0] fraction;
  logic [WideExpWidth+Precision-2:0] truncated;

  always_comb begin
    `FPU_DONT_CARE({normal, inexact, zero, increment, reaches_normal, fraction, truncated, out_o})
    if (valid_i) begin
      {normal, fraction} = in_i.significand;
      inexact = in_i.guard || in_i.round || in_i.sticky;
      zero = in_i.significand == '0 && !inexact;
      increment =
          rounds_up(in_i.carried.rounding, in_i.sign, fraction[0], in_i.guard, in_i.round || in_i.sticky);
      truncated = {normal ? in_i.exponent : WideExpWidth'(0), fraction};
      // With no lower limit on the exponent, the guard bit would be the last place.
      reaches_normal = &fraction && in_i.guard &&
          rounds_up(in_i.carried.rounding, in_i.sign, 1'b1, in_i.round, in_i.sticky);

      out_o.carried = in_i.carried;
      out_o.sign = zero ? in_i.carried.special_sign : in_i.sign;
      {out_o.exponent, out_o.fraction} = increment ? truncated + 1'b1 : truncated;
      out_o.inexact = inexact;
      out_o.tiny = !normal && !zero && !reaches_normal;
    end
  end

endmodule
