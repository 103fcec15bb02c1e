// Takes one operand apart. One that is not properly boxed reads as the canonical NaN.
module fpu_unpack_number (valid_i, word_i, boxed_i, number_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  `include "fpu_common.svh"

  input logic valid_i;
  input logic [Width-1:0] word_i;
  input logic boxed_i;
  output number_t number_o;

  logic sign, normal;
  logic [ExpWidth-1:0] exponent;
  logic [Precision-2:0] fraction;

  always_comb begin
    `FPU_DONT_CARE({sign, normal, exponent, fraction, number_o})
    if (valid_i) begin
      {sign, exponent, fraction} = boxed_i ? word_i : CanonicalNan;
      normal = |exponent;
      if (FlushSubnormals && !normal) fraction = '0;
      number_o.sign = sign;
      number_o.exponent = exponent | ExpWidth'(!normal);
      number_o.significand = {normal, fraction};
      number_o.is_zero = !normal && fraction == '0;
      number_o.is_subnormal = !normal && fraction != '0;
      number_o.is_infinite = &exponent && fraction == '0;
      number_o.is_nan = &exponent && fraction != '0;
      number_o.is_signalling = &exponent && fraction != '0 && !fraction[Precision-2];
    end
  end

endmodule
