// The operations that never round: sign injection, minimum and maximum, comparisons, class, moves and fli.
module fpu_misc_slice (clk_i, rst_ni, advance_i, valid_i, in_i, valid_o, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter int Latency = 1;
  `include "fpu_common.svh"

  localparam int Half = Width / 2;

  input logic clk_i, rst_ni, advance_i;
  input logic valid_i;
  /* verilator lint_off UNUSEDSIGNAL */
  input operands_t in_i;
  number_t a, b;
  /* verilator lint_on UNUSEDSIGNAL */
  output logic valid_o;
  output mixed_result_t out_o;

  // 2^power × (1 + quarters / 4). Only whole powers are small enough to be subnormal.
  function automatic logic [Width-1:0] constant(input int power, input logic [1:0] quarters);
    if (Bias + power < 1) constant = Width'(1) << (Precision - 2 + Bias + power);
    else if (power > Bias) constant = {1'b0, Infinity};
    else constant = {1'b0, ExpWidth'(Bias + power), quarters, {(Precision - 3) {1'b0}}};
  endfunction

  function automatic logic [Width-1:0] immediate(input logic [4:0] index);
    case (index)
      0: immediate = constant(0, 0) | {1'b1, {(Width - 1) {1'b0}}};
      1: immediate = constant(1 - Bias, 0);
      2: immediate = constant(-16, 0);
      3: immediate = constant(-15, 0);
      4: immediate = constant(-8, 0);
      5: immediate = constant(-7, 0);
      6: immediate = constant(-4, 0);
      7: immediate = constant(-3, 0);
      8, 9, 10, 11: immediate = constant(-2, index[1:0]);
      12, 13, 14, 15: immediate = constant(-1, index[1:0]);
      16, 17, 18, 19: immediate = constant(0, index[1:0]);
      20, 21, 22: immediate = constant(1, index[1:0]);
      23: immediate = constant(2, 0);
      24: immediate = constant(3, 0);
      25: immediate = constant(4, 0);
      26: immediate = constant(7, 0);
      27: immediate = constant(8, 0);
      28: immediate = constant(15, 0);
      29: immediate = constant(16, 0);
      30: immediate = {1'b0, Infinity};
      default: immediate = CanonicalNan;
    endcase
  endfunction

  fpu_unpack_number #(ExpWidth, Precision, 1'b0) u_a (.valid_i, .word_i(in_i.a), .boxed_i(in_i.boxed[0]), .number_o(a));
  fpu_unpack_number #(ExpWidth, Precision, 1'b0) u_b (.valid_i, .word_i(in_i.b), .boxed_i(in_i.boxed[1]), .number_o(b));

  logic [Width-1:0] a_word, b_word, least, greatest;
  logic unordered, signalling, precedes, same, lower, invalid;
  logic [3:0] rank;  // infinite, normal, subnormal, zero
  logic [MixedWidth-1:0] value;
  mixed_result_t result_d;

  always_comb begin
    `FPU_DONT_CARE({a_word, b_word, least, greatest})
    `FPU_DONT_CARE({unordered, signalling, precedes, same, lower, invalid, rank, value, result_d})
    if (valid_i) begin
      a_word = in_i.boxed[0] ? in_i.a : CanonicalNan;
      b_word = in_i.boxed[1] ? in_i.b : CanonicalNan;
      unordered = a.is_nan || b.is_nan;
      signalling = a.is_signalling || b.is_signalling;
      // -0 before +0; either, if they are the same.
      precedes = a.sign != b.sign ? a.sign : (a_word[Width-2:0] < b_word[Width-2:0]) != a.sign;
      same = !unordered && (a_word == b_word || (a.is_zero && b.is_zero));
      lower = !unordered && !same && precedes;
      least = b.is_nan || (precedes && !a.is_nan) ? a_word : b_word;
      greatest = b.is_nan || (!precedes && !a.is_nan) ? a_word : b_word;
      rank = {a.is_infinite, !(a.is_nan || a.is_infinite || a.is_subnormal || a.is_zero), a.is_subnormal, a.is_zero};

      case (in_i.operation)
        fpu_pkg::OpSignCopy: value = MixedWidth'({b.sign, a_word[Width-2:0]});
        fpu_pkg::OpSignNegate: value = MixedWidth'({!b.sign, a_word[Width-2:0]});
        fpu_pkg::OpSignXor: value = MixedWidth'({a.sign ^ b.sign, a_word[Width-2:0]});
        fpu_pkg::OpMinimumNumber: value = MixedWidth'({a.is_nan && b.is_nan ? CanonicalNan : least});
        fpu_pkg::OpMaximumNumber: value = MixedWidth'({a.is_nan && b.is_nan ? CanonicalNan : greatest});
        fpu_pkg::OpMinimum: value = MixedWidth'({unordered ? CanonicalNan : least});
        fpu_pkg::OpMaximum: value = MixedWidth'({unordered ? CanonicalNan : greatest});
        fpu_pkg::OpEqual: value = MixedWidth'(same);
        fpu_pkg::OpLess, fpu_pkg::OpLessQuiet: value = MixedWidth'(lower);
        fpu_pkg::OpLessEqual, fpu_pkg::OpLessEqualQuiet: value = MixedWidth'({lower || same});
        fpu_pkg::OpClassify: begin
          value = MixedWidth'({a.is_nan && !a.is_signalling, a.is_signalling,
                               a.sign ? {4'b0000, rank[0], rank[1], rank[2], rank[3]} : {rank, 4'b0000}});
        end
        fpu_pkg::OpMoveToInteger: value = MixedWidth'({64'({{64{in_i.a[Width-1]}}, in_i.a})});
        fpu_pkg::OpMoveHighToInteger: value = MixedWidth'({64'({{64{in_i.a[Width-1]}}, in_i.a[Width-1:Half]})});
        fpu_pkg::OpMovePairFromInteger: value = MixedWidth'({in_i.b[Half-1:0], in_i.a[Half-1:0]});
        fpu_pkg::OpLoadImmediate: value = MixedWidth'(immediate(in_i.variant));
        default: value = MixedWidth'(in_i.a);
      endcase

      case (in_i.operation)
        fpu_pkg::OpMinimumNumber, fpu_pkg::OpMaximumNumber, fpu_pkg::OpMinimum, fpu_pkg::OpMaximum,
        fpu_pkg::OpEqual, fpu_pkg::OpLessQuiet, fpu_pkg::OpLessEqualQuiet: invalid = signalling;
        fpu_pkg::OpLess, fpu_pkg::OpLessEqual: invalid = unordered;
        default: invalid = 1'b0;
      endcase
      result_d = {in_i.tag, invalid, 4'b0000, value};
    end
  end

  fpu_stage_register #($bits(result_d), fpu_pkg::cut_misc(Latency)) after_misc (
      .*, .data_i(result_d), .data_o(out_o));

endmodule
