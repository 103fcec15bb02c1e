// Stage 3 of a separate adder. The larger operand comes first, so the sum is never negative.
module fpu_add_terms (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  `include "fpu_common.svh"
  `include "fpu_adder.svh"

  input logic valid_i;
  input terms_t in_i;
  output unrounded_t out_o;

  always_comb begin
    `FPU_DONT_CARE(out_o)
    if (valid_i) begin
      out_o.carried = in_i.carried;
      out_o.sign = in_i.sign;
      out_o.exponent = WideExpWidth'(in_i.exponent) + 1'b1;
      // Inverting alone leaves a difference one too small, which is right if bits fell into sticky.
      out_o.magnitude = {1'b0, in_i.larger, 2'b00} + ({1'b0, in_i.smaller} ^ {MagnitudeWidth{in_i.subtract}}) +
          MagnitudeWidth'({in_i.subtract && !in_i.sticky});
      out_o.sticky = in_i.sticky;
    end
  end

endmodule
