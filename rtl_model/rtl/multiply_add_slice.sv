// The six stages, for one format. A latency of 6 has a register between each two; a shorter one merges neighbours,
// and a longer one splits multiply_add, then normalize, and then only delays the result.
module multiply_add_slice (clk_i, rst_ni, advance_i, valid_i, in_i, valid_o, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  parameter int Latency = 6;
  parameter logic [2:0] Unit = fpu_pkg::UnitFma;
  `include "common.svh"
  `include "multiply_add.svh"

  input logic clk_i, rst_ni, advance_i;
  input logic valid_i;
  input operands_t in_i;
  output logic valid_o;
  output result_t out_o;

  logic unpacked_valid, aligned_valid, compressed_valid, sum_valid;
  unpacked_t unpacked_d, unpacked;
  aligned_t aligned_d, aligned;
  unrounded_t sum_d, sum;

  unpack #(ExpWidth, Precision, FlushSubnormals, Unit) u_unpack (.*, .out_o(unpacked_d));
  stage_register #($bits(unpacked), Latency >= 5 ? 1 : 0) after_unpack (
      .*, .data_i(unpacked_d), .valid_o(unpacked_valid), .data_o(unpacked));

  align #(ExpWidth, Precision) u_align (.valid_i(unpacked_valid), .in_i(unpacked), .out_o(aligned_d));
  stage_register #($bits(aligned), Latency >= 3 ? 1 : 0) after_align (
      .*, .valid_i(unpacked_valid), .data_i(aligned_d), .valid_o(aligned_valid), .data_o(aligned));

  multiply_add #(ExpWidth, Precision, Latency >= 7 ? 1 : 0) u_multiply_add (
      .*, .valid_i(aligned_valid), .in_i(aligned), .valid_o(compressed_valid), .out_o(sum_d));
  stage_register #($bits(sum), Latency >= 2 ? 1 : 0) after_multiply_add (
      .*, .valid_i(compressed_valid), .data_i(sum_d), .valid_o(sum_valid), .data_o(sum));

  rounder #(
      .ExpWidth(ExpWidth),
      .Precision(Precision),
      .FlushSubnormals(FlushSubnormals),
      .MagnitudeWidth(MagnitudeWidth),
      .MaxShift(MagnitudeWidth - 1),
      .AfterCount(Latency >= 8 ? 1 : 0),
      .AfterNormalize(Latency >= 4 ? 1 : 0),
      .AfterRound(Latency >= 6 ? 1 : 0),
      .AfterFlag(Latency > 8 ? Latency - 8 : 0)
  ) u_rounder (.*, .valid_i(sum_valid), .in_i(sum));

endmodule
