// Ends a divide or a square root. A negative remainder means that the result is one position too large.
module fpu_divide_finish (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter int BitsPerCycle = 2;
  `include "fpu_common.svh"
  `include "fpu_divide.svh"

  input logic valid_i;
  /* verilator lint_off UNUSEDSIGNAL */
  input recurrence_t in_i;
  /* verilator lint_on UNUSEDSIGNAL */
  output unbounded_t out_o;

  logic [RemainderWidth-1:0] remainder, correction;
  logic negative, exact;

  always_comb begin
    `FPU_DONT_CARE({remainder, correction, negative, exact, out_o})
    if (valid_i) begin
      remainder = in_i.remainder_sum + in_i.remainder_carry;
      negative = remainder[RemainderWidth-1];
      correction = in_i.is_root ? {2'b00, in_i.quotient_less | {1'b0, in_i.position}, 1'b0}
                                : {3'b000, in_i.divisor, {(FractionWidth - Precision + 1) {1'b0}}};
      exact = negative ? remainder == -correction : remainder == '0;

      out_o.carried = in_i.carried;
      out_o.sign = in_i.carried.special_sign;
      out_o.exponent = in_i.exponent;
      out_o.magnitude = in_i.is_zero ? '0 : FractionWidth'({negative ? in_i.quotient_less : in_i.quotient});
      out_o.sticky = !in_i.is_zero && !exact;
    end
  end

endmodule
