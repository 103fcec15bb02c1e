// One cycle of radix-2 SRT steps on a carry-save remainder.
//
// A step doubles the remainder w and picks a digit q in {-1, 0, 1} from its four integer bits. Then
//   divide:       w = 2w - q × divisor                     from w = dividend / 2
//   square root:  w = 2w - q × (2 × root + q × position)   from w = radicand - 1 and root = 1
// The result and the result less one position are both kept, so that a digit of -1 needs no borrow.
module fpu_divide_step (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter int BitsPerCycle = 2;
  parameter bit Pauses = 0;
  `include "fpu_common.svh"
  `include "fpu_divide.svh"

  input logic valid_i;
  input recurrence_t in_i;
  output recurrence_t out_o;

  logic [RemainderWidth-1:0] sum, carry, divisor, above, below, addend, half_sum;
  logic [FractionWidth:0] quotient, quotient_less, position, nonzero_digit;
  logic [3:0] estimate;
  logic plus, minus;

  always_comb begin
    `FPU_DONT_CARE({sum, carry, divisor, above, below, addend, half_sum})
    `FPU_DONT_CARE({quotient, quotient_less, position, nonzero_digit, estimate, plus, minus, out_o})
    if (valid_i) begin
      divisor = {3'b000, in_i.divisor, {(FractionWidth - Precision + 1) {1'b0}}};
      sum = in_i.remainder_sum;
      carry = in_i.remainder_carry;
      quotient = in_i.quotient;
      quotient_less = in_i.quotient_less;
      position = {1'b0, in_i.position};
      for (int step = 0; step < BitsPerCycle; step++) begin
        sum = sum << 1;
        carry = carry << 1;
        estimate = sum[FractionWidth+:4] + carry[FractionWidth+:4];
        plus = !estimate[3];
        minus = estimate[3] && !(&estimate);

        above = in_i.is_root ? {2'b00, quotient, 1'b0} | {3'b000, position} : divisor;
        below = in_i.is_root ? {2'b00, quotient_less | position, 1'b0} | {3'b000, position} : divisor;
        addend = ~above & {RemainderWidth{plus}} | below & {RemainderWidth{minus}};
        half_sum = sum ^ carry;
        carry = (sum & carry | half_sum & addend) << 1 | RemainderWidth'(plus);
        sum = half_sum ^ addend;

        nonzero_digit = position & {(FractionWidth + 1) {plus || minus}};
        {quotient, quotient_less} = {
          (minus ? quotient_less : quotient) | nonzero_digit,
          (plus ? quotient : quotient_less) | position ^ nonzero_digit
        };
        position = position >> 1;
      end
      out_o = in_i;
      if (Pauses && in_i.position[LastPosition]) begin
        out_o.pause = in_i.pause - 1'b1;
      end else begin
        out_o.remainder_sum = sum;
        out_o.remainder_carry = carry;
        out_o.quotient = quotient;
        out_o.quotient_less = quotient_less;
        out_o.position = position[FractionWidth-1:0];
      end
    end
  end

endmodule
