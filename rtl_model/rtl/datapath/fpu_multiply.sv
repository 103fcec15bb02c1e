// With a late addend the multiplier tree has a stage of its own, ahead of the six, and its rows travel beside the
// payload as far as align.
module fpu_multiply (clk_i, rst_ni, advance_i, written_i, valid_i, in_i, valid_o, out_o, product_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  parameter int Delay = 1;
  parameter int Flen = 64;
  parameter int WritePorts = 1;
  `include "fpu_common.svh"
  `include "fpu_multiply_add.svh"

  localparam int OperandsWidth = fpu_pkg::HeaderWidth + 3 * Width;

  input logic clk_i, rst_ni, advance_i;
  input logic [WritePorts*(fpu_pkg::RegisterWidth+Flen)-1:0] written_i;
  input logic valid_i;
  input operands_t in_i;
  output logic valid_o;
  output operands_t out_o;
  output logic [4*RowWidth-1:0] product_o;

  /* verilator lint_off UNUSEDSIGNAL */
  unpacked_t factors;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [RowWidth-1:0] row0, row1, row2, row3;
  fpu_unpack #(ExpWidth, Precision, FlushSubnormals) u_unpack (.valid_i, .in_i, .out_o(factors));
  fpu_multiplier_tree #(Precision, RowCount, RowWidth) u_tree (
      .valid_i, .a_i(factors.a), .b_i(factors.b), .row0_o(row0), .row1_o(row1), .row2_o(row2), .row3_o(row3));

  for (genvar d = 0; d < Delay; d++) begin : g_wait
    logic valid_d, valid_q;
    logic [OperandsWidth-1:0] waiting, operands_d, operands_q;
    logic [4*RowWidth-1:0] product_d, product_q;
    if (d == 0) begin : g_first
      assign {valid_d, waiting, product_d} = {valid_i, in_i, row0, row1, row2, row3};
    end else begin : g_later
      assign {valid_d, waiting, product_d} = {g_wait[d-1].valid_q, g_wait[d-1].operands_q, g_wait[d-1].product_q};
    end
    fpu_late_addend #(ExpWidth, Precision, Flen, WritePorts) u_addend (
        .written_i, .valid_i(valid_d), .in_i(waiting), .out_o(operands_d));
    fpu_stage_register #(OperandsWidth + 4 * RowWidth, 1) after_multiply (
        .*, .valid_i(valid_d), .data_i({operands_d, product_d}), .valid_o(valid_q), .data_o({operands_q, product_q}));
  end
  assign {valid_o, out_o, product_o} = {g_wait[Delay-1].valid_q, g_wait[Delay-1].operands_q, g_wait[Delay-1].product_q};

endmodule
