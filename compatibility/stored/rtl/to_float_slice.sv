// Conversions to one format, from integers and from the other formats.
module to_float_slice (clk_i, rst_ni, advance_i, valid_i, in_i, valid_o, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  parameter int Latency = 3;
  parameter int MagnitudeWidth = 64;  // that of the widest source
  parameter logic [fpu_pkg::FormatCount-1:0] Sources = 5'b00001;
  `include "common.svh"
  `include "unrounded.svh"

  input logic clk_i, rst_ni, advance_i;
  input logic valid_i;
  input logic [fpu_pkg::HeaderWidth+3*MagnitudeWidth-1:0] in_i;
  output logic valid_o;
  output result_t out_o;

  logic exact_valid, ranged_valid;
  unbounded_t exact_d, exact;
  unrounded_t ranged_d, ranged;

  convert_unpack #(ExpWidth, Precision, FlushSubnormals, MagnitudeWidth, Sources) u_convert_unpack (
      .*, .out_o(exact_d));
  stage_register #($bits(exact), Latency >= 4 ? 1 : 0) after_convert_unpack (
      .*, .data_i(exact_d), .valid_o(exact_valid), .data_o(exact));

  denormalize #(ExpWidth, Precision, MagnitudeWidth) u_denormalize (
      .valid_i(exact_valid), .in_i(exact), .out_o(ranged_d));
  stage_register #($bits(ranged), Latency >= 2 ? 1 : 0) after_denormalize (
      .*, .valid_i(exact_valid), .data_i(ranged_d), .valid_o(ranged_valid), .data_o(ranged));

  rounder #(
      .ExpWidth(ExpWidth),
      .Precision(Precision),
      .FlushSubnormals(FlushSubnormals),
      .MagnitudeWidth(MagnitudeWidth),
      .MaxShift(MagnitudeWidth - 1),
      .AfterNormalize(Latency >= 3 ? 1 : 0),
      .AfterRound(Latency >= 5 ? 1 : 0),
      .AfterFlag(Latency > 5 ? Latency - 5 : 0)
  ) u_rounder (.*, .valid_i(ranged_valid), .in_i(ranged));

endmodule
