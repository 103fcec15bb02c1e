// Conversions from one format to integers, and fround.
module fpu_to_integer_slice (clk_i, rst_ni, advance_i, valid_i, in_i, valid_o, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  parameter int Latency = 3;
  `include "fpu_common.svh"

  input logic clk_i, rst_ni, advance_i;
  input logic valid_i;
  input operands_t in_i;
  output logic valid_o;
  output mixed_result_t out_o;

  logic whole_valid;
  integral_t whole_d, whole;
  mixed_result_t result_d;

  fpu_integral #(ExpWidth, Precision, FlushSubnormals) u_integral (.*, .out_o(whole_d));
  fpu_stage_register #($bits(whole), fpu_pkg::cut_integral(Latency)) after_integral (
      .*, .data_i(whole_d), .valid_o(whole_valid), .data_o(whole));

  fpu_to_integer #(ExpWidth, Precision) u_to_integer (.valid_i(whole_valid), .in_i(whole), .out_o(result_d));
  fpu_stage_register #($bits(result_d), fpu_pkg::cut_to_integer(Latency)) after_to_integer (
      .*, .valid_i(whole_valid), .data_i(result_d), .data_o(out_o));

endmodule
