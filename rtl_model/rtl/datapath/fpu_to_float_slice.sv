// Conversions to one format, from integers and from the other formats.
module fpu_to_float_slice (clk_i, rst_ni, advance_i, valid_i, in_i, valid_o, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  parameter int Latency = 3;
  parameter int MagnitudeWidth = 64;  // that of the widest source
  parameter logic [fpu_pkg::FormatCount-1:0] Sources = 5'b00001;
  `include "fpu_common.svh"
  `include "fpu_unrounded.svh"

  input logic clk_i, rst_ni, advance_i;
  input logic valid_i;
  input logic [fpu_pkg::HeaderWidth+3*MagnitudeWidth-1:0] in_i;
  output logic valid_o;
  output result_t out_o;

  logic exact_valid, ranged_valid;
  unbounded_t exact_d, exact;
  unrounded_t ranged_d, ranged;

  fpu_convert_unpack #(ExpWidth, Precision, FlushSubnormals, MagnitudeWidth, Sources) u_convert_unpack (
      .*, .out_o(exact_d));
  fpu_stage_register #($bits(exact), fpu_pkg::cut_convert_unpack(Latency)) after_convert_unpack (
      .*, .data_i(exact_d), .valid_o(exact_valid), .data_o(exact));

  fpu_denormalize #(ExpWidth, Precision, MagnitudeWidth) u_denormalize (
      .valid_i(exact_valid), .in_i(exact), .out_o(ranged_d));
  fpu_stage_register #($bits(ranged), fpu_pkg::cut_convert_denormalize(Latency)) after_denormalize (
      .*, .valid_i(exact_valid), .data_i(ranged_d), .valid_o(ranged_valid), .data_o(ranged));

  fpu_rounder #(
      .ExpWidth(ExpWidth),
      .Precision(Precision),
      .FlushSubnormals(FlushSubnormals),
      .MagnitudeWidth(MagnitudeWidth),
      .MaxShift(MagnitudeWidth - 1),
      .AfterNormalize(fpu_pkg::cut_convert_normalize(Latency)),
      .AfterRound(fpu_pkg::cut_convert_round(Latency)),
      .AfterFlag(fpu_pkg::cut_convert_flag(Latency))
  ) u_rounder (.*, .valid_i(ranged_valid), .in_i(ranged));

endmodule
