// Normalize, round and flag: the end of every slice that rounds.
module fpu_rounder (clk_i, rst_ni, advance_i, valid_i, in_i, valid_o, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  parameter int MagnitudeWidth = 163;
  parameter int MaxShift = MagnitudeWidth - 1;
  // The registers after each stage.
  parameter int AfterCount = 0;
  parameter int AfterNormalize = 0;
  parameter int AfterRound = 0;
  parameter int AfterFlag = 0;
  `include "fpu_common.svh"
  `include "fpu_unrounded.svh"

  input logic clk_i, rst_ni, advance_i;
  input logic valid_i;
  input unrounded_t in_i;
  output logic valid_o;
  output result_t out_o;

  logic counted_valid, normalized_valid, rounded_valid;
  normalized_t normalized_d, normalized;
  rounded_t rounded_d, rounded;
  result_t result_d;

  fpu_normalize #(ExpWidth, Precision, MagnitudeWidth, MaxShift, AfterCount) u_normalize (
      .*, .valid_o(counted_valid), .out_o(normalized_d));
  fpu_stage_register #($bits(normalized), AfterNormalize) after_normalize (
      .*, .valid_i(counted_valid), .data_i(normalized_d), .valid_o(normalized_valid), .data_o(normalized));

  fpu_round #(ExpWidth, Precision) u_round (.valid_i(normalized_valid), .in_i(normalized), .out_o(rounded_d));
  fpu_stage_register #($bits(rounded), AfterRound) after_round (
      .*, .valid_i(normalized_valid), .data_i(rounded_d), .valid_o(rounded_valid), .data_o(rounded));

  fpu_flag #(ExpWidth, Precision, FlushSubnormals) u_flag (.valid_i(rounded_valid), .in_i(rounded), .out_o(result_d));
  fpu_stage_register #($bits(result_d), AfterFlag) after_flag (
      .*, .valid_i(rounded_valid), .data_i(result_d), .data_o(out_o));

endmodule
