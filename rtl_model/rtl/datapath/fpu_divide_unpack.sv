// Starts a divide or a square root: settles the special cases, and normalizes subnormal operands.
module fpu_divide_unpack (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  parameter int BitsPerCycle = 2;
  parameter int Pause = 0;
  parameter int EarlyExitPause = 0;
  parameter int RootPause = Pause;
  `include "fpu_common.svh"
  `include "fpu_divide.svh"

  input logic valid_i;
  /* verilator lint_off UNUSEDSIGNAL */
  input operands_t in_i;
  number_t a, b;
  /* verilator lint_on UNUSEDSIGNAL */
  output recurrence_t out_o;

  logic [$clog2(Precision)-1:0] a_zeros, b_zeros;
  fpu_unpack_number #(ExpWidth, Precision, FlushSubnormals) u_a (
      .valid_i, .word_i(in_i.a), .boxed_i(in_i.boxed[0]), .number_o(a));
  fpu_unpack_number #(ExpWidth, Precision, FlushSubnormals) u_b (
      .valid_i, .word_i(in_i.b), .boxed_i(in_i.boxed[1]), .number_o(b));
  fpu_leading_zeros #(Precision) u_a_zeros (.valid_i, .value_i(a.significand), .count_o(a_zeros));
  fpu_leading_zeros #(Precision) u_b_zeros (.valid_i, .value_i(b.significand), .count_o(b_zeros));

  logic [RawExpWidth-1:0] exponent;
  logic [FractionWidth-1:0] half;  // of a's significand
  logic exits_early, invalid;

  always_comb begin
    `FPU_DONT_CARE({exponent, half, exits_early, invalid, out_o})
    if (valid_i) begin
      exponent = RawExpWidth'(a.exponent) - RawExpWidth'(a_zeros) + RawExpWidth'(Bias);
      half = {a.significand << a_zeros, {(FractionWidth - Precision) {1'b0}}};
      exits_early = in_i.variant[fpu_pkg::ExitsEarlyBit];
      out_o = '0;
      out_o.carried.tag = in_i.tag;
      out_o.carried.rounding = in_i.rounding;
      out_o.divisor = b.significand << b_zeros;
      out_o.position = FractionWidth'(1) << (exits_early ? LastPosition : FractionWidth - 1);
      out_o.pause = exits_early ? 7'(EarlyExitPause) : 7'(Pause);
      if (in_i.operation == fpu_pkg::OpSquareRoot) begin
        invalid = a.is_signalling || (a.sign && !a.is_zero && !a.is_nan);
        out_o.carried.is_nan = invalid || a.is_nan;
        out_o.carried.is_infinite = a.is_infinite;
        out_o.carried.special_sign = a.sign;
        out_o.is_root = 1'b1;
        if (RootPause != Pause && !exits_early) out_o.pause = 7'(RootPause);
        out_o.is_zero = a.is_zero;
        out_o.exponent = {exponent[RawExpWidth-1], exponent[RawExpWidth-1:1]};
        out_o.remainder_sum = {4'b1111, exponent[0] ? half : half >> 1};
        out_o.quotient = {1'b1, {FractionWidth{1'b0}}};
      end else begin
        invalid = a.is_signalling || b.is_signalling || (a.is_zero && b.is_zero) || (a.is_infinite && b.is_infinite);
        out_o.carried.is_nan = invalid || a.is_nan || b.is_nan;
        out_o.carried.is_infinite = a.is_infinite || b.is_zero;
        out_o.carried.special_sign = a.sign ^ b.sign;
        out_o.carried.divide_by_zero = b.is_zero && !a.is_infinite;
        out_o.is_zero = a.is_zero || b.is_infinite;
        out_o.exponent = exponent - RawExpWidth'(b.exponent) + RawExpWidth'(b_zeros);
        out_o.remainder_sum = {4'b0000, half};
      end
      out_o.carried.invalid = invalid;
    end
  end

endmodule
