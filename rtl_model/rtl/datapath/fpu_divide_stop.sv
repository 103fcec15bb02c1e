// Ends a recurrence whose digits so far hold the whole result. It works beside the cycle's steps, and overrules them.
//
// A digit of 1 may be taken on a zero remainder, and the remainder then stays one correction below zero for ever. So
// there are two tests: of the result, and of the result less one position. Neither needs a carry to propagate.
module fpu_divide_stop (valid_i, in_i, stepped_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter int BitsPerCycle = 2;
  `include "fpu_common.svh"
  `include "fpu_divide.svh"

  input logic valid_i;
  input recurrence_t in_i, stepped_i;
  output recurrence_t out_o;

  // In a sum of zero, each bit's carry in equals its two bits' difference, and its carry out is then their OR.
  function automatic logic sum_is_zero(input logic [RemainderWidth-1:0] x, input logic [RemainderWidth-1:0] y);
    sum_is_zero = (x ^ y) == (x | y) << 1;
  endfunction

  logic [RemainderWidth-1:0] sum, carry, correction;
  logic is_number, is_exact, less_is_exact;

  always_comb begin
    `FPU_DONT_CARE({sum, carry, correction, is_number, is_exact, less_is_exact})
    out_o = stepped_i;
    if (valid_i) begin
      {sum, carry} = {in_i.remainder_sum, in_i.remainder_carry};
      correction = in_i.is_root ? {2'b00, in_i.quotient_less | {1'b0, in_i.position}, 1'b0}
                                : {3'b000, in_i.divisor, {(FractionWidth - Precision + 1) {1'b0}}};
      is_exact = sum_is_zero(sum, carry);
      less_is_exact = sum_is_zero(sum ^ carry ^ correction, (sum & carry | (sum ^ carry) & correction) << 1);
      // The remainder of a special case means nothing.
      is_number = !in_i.is_zero && !in_i.carried.is_nan && !in_i.carried.is_infinite;
      if (is_number && !in_i.position[LastPosition] && (is_exact || less_is_exact)) begin
        out_o = in_i;
        if (!is_exact) out_o.quotient = in_i.quotient_less;
        out_o.remainder_sum = '0;
        out_o.remainder_carry = '0;
        out_o.position = FractionWidth'(1) << LastPosition;
      end
    end
  end

endmodule
