// A separate adder, for one format. Its registers are where those of a multiply-add of the same latency are.
module fpu_add_slice (clk_i, rst_ni, advance_i, valid_i, in_i, valid_o, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  parameter int Latency = 4;
  `include "fpu_common.svh"
  `include "fpu_adder.svh"

  input logic clk_i, rst_ni, advance_i;
  input logic valid_i;
  input operands_t in_i;
  output logic valid_o;
  output result_t out_o;

  logic ordered_valid, terms_valid, sum_valid;
  ordered_t ordered_d, ordered;
  terms_t terms_d, terms;
  unrounded_t sum_d, sum;

  fpu_add_unpack #(ExpWidth, Precision, FlushSubnormals) u_unpack (.*, .out_o(ordered_d));
  fpu_stage_register #($bits(ordered), fpu_pkg::cut_unpack(Latency)) after_unpack (
      .*, .data_i(ordered_d), .valid_o(ordered_valid), .data_o(ordered));

  fpu_add_align #(ExpWidth, Precision) u_align (.valid_i(ordered_valid), .in_i(ordered), .out_o(terms_d));
  fpu_stage_register #($bits(terms), fpu_pkg::cut_align(Latency)) after_align (
      .*, .valid_i(ordered_valid), .data_i(terms_d), .valid_o(terms_valid), .data_o(terms));

  fpu_add_terms #(ExpWidth, Precision) u_add (.valid_i(terms_valid), .in_i(terms), .out_o(sum_d));
  fpu_stage_register #($bits(sum), fpu_pkg::cut_compress(Latency) + fpu_pkg::cut_sum(Latency)) after_add (
      .*, .valid_i(terms_valid), .data_i(sum_d), .valid_o(sum_valid), .data_o(sum));

  fpu_rounder #(
      .ExpWidth(ExpWidth),
      .Precision(Precision),
      .FlushSubnormals(FlushSubnormals),
      .MagnitudeWidth(MagnitudeWidth),
      .MaxShift(MagnitudeWidth - 1),
      .AfterCount(fpu_pkg::cut_count(Latency)),
      .AfterNormalize(fpu_pkg::cut_normalize(Latency)),
      .AfterRound(fpu_pkg::cut_round(Latency)),
      .AfterFlag(fpu_pkg::cut_flag(Latency))
  ) u_rounder (.*, .valid_i(sum_valid), .in_i(sum));

endmodule
