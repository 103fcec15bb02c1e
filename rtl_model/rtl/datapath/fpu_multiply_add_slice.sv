// The six stages, for one format. A latency of 6 has a register between each two; a shorter one merges neighbours,
// and a longer one splits multiply_add, then normalize, and then only delays the result.
module fpu_multiply_add_slice (clk_i, rst_ni, advance_i, written_i, valid_i, in_i, valid_o, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  parameter int Latency = 6;
  parameter bit OnlyMultiplies = 0;
  parameter int AddendDelay = 0;
  parameter int Flen = 64;
  parameter int WritePorts = 1;
  `include "fpu_common.svh"
  `include "fpu_multiply_add.svh"

  localparam int Cycles = Latency - AddendDelay;  // of the six stages

  input logic clk_i, rst_ni, advance_i;
  /* verilator lint_off UNUSEDSIGNAL */
  input logic [WritePorts*(fpu_pkg::RegisterWidth+Flen)-1:0] written_i;
  /* verilator lint_on UNUSEDSIGNAL */
  input logic valid_i;
  input operands_t in_i;
  output logic valid_o;
  output result_t out_o;

  logic unpacked_valid, aligned_valid, compressed_valid, sum_valid;
  unpacked_t unpacked_d, unpacked;
  aligned_t aligned_d, aligned;
  unrounded_t sum_d, sum;
  logic [4*RowWidth-1:0] product;

  if (AddendDelay == 0) begin : g_addend_at_issue
    fpu_unpack #(ExpWidth, Precision, FlushSubnormals, OnlyMultiplies) u_unpack (.*, .out_o(unpacked_d));
    fpu_stage_register #($bits(unpacked), fpu_pkg::cut_unpack(Cycles)) after_unpack (
        .*, .data_i(unpacked_d), .valid_o(unpacked_valid), .data_o(unpacked));
    assign product = '0;
  end else begin : g_late_addend
    logic operands_valid;
    logic [fpu_pkg::HeaderWidth+3*Width-1:0] operands;
    logic [4*RowWidth-1:0] product_d;
    fpu_multiply #(ExpWidth, Precision, FlushSubnormals, AddendDelay, Flen, WritePorts) u_multiply (
        .*, .valid_o(operands_valid), .out_o(operands), .product_o(product_d));
    fpu_unpack #(ExpWidth, Precision, FlushSubnormals) u_unpack (
        .valid_i(operands_valid), .in_i(operands), .out_o(unpacked_d));
    fpu_stage_register #($bits(unpacked) + 4 * RowWidth, fpu_pkg::cut_unpack(Cycles)) after_unpack (
        .*, .valid_i(operands_valid), .data_i({unpacked_d, product_d}),
        .valid_o(unpacked_valid), .data_o({unpacked, product}));
  end

  fpu_align #(ExpWidth, Precision, AddendDelay > 0) u_align (
      .valid_i(unpacked_valid), .in_i(unpacked), .product_i(product), .out_o(aligned_d));
  fpu_stage_register #($bits(aligned), fpu_pkg::cut_align(Cycles)) after_align (
      .*, .valid_i(unpacked_valid), .data_i(aligned_d), .valid_o(aligned_valid), .data_o(aligned));

  fpu_multiply_add #(ExpWidth, Precision, fpu_pkg::cut_compress(Cycles)) u_multiply_add (
      .*, .valid_i(aligned_valid), .in_i(aligned), .valid_o(compressed_valid), .out_o(sum_d));
  fpu_stage_register #($bits(sum), fpu_pkg::cut_sum(Cycles)) after_multiply_add (
      .*, .valid_i(compressed_valid), .data_i(sum_d), .valid_o(sum_valid), .data_o(sum));

  fpu_rounder #(
      .ExpWidth(ExpWidth),
      .Precision(Precision),
      .FlushSubnormals(FlushSubnormals),
      .MagnitudeWidth(MagnitudeWidth),
      .MaxShift(MagnitudeWidth - 1),
      .AfterCount(fpu_pkg::cut_count(Cycles)),
      .AfterNormalize(fpu_pkg::cut_normalize(Cycles)),
      .AfterRound(fpu_pkg::cut_round(Cycles)),
      .AfterFlag(fpu_pkg::cut_flag(Cycles))
  ) u_rounder (.*, .valid_i(sum_valid), .in_i(sum));

endmodule
