`include "fpu_dont_care.svh"

// The registers after a stage: none, one or several. Co-simulation compares `valid` and `data` with the model's.
module fpu_stage_register #(
    parameter int Width = 1,
    parameter int Registers = 1
) (
    input logic clk_i,
    input logic rst_ni,
    input logic advance_i,
    input logic valid_i,
    input logic [Width-1:0] data_i,
    output logic valid_o,
    output logic [Width-1:0] data_o
);

  logic valid;
  logic [Width-1:0] data;
  assign valid_o = valid;
  assign data_o = data;

  if (Registers == 0) begin : g_wire
    logic unused_control;
    assign unused_control = &{clk_i, rst_ni, advance_i};
    assign valid = valid_i;
    always_comb begin
      `FPU_DONT_CARE(data)
      if (valid_i) data = data_i;
    end
  end else if (Registers == 1) begin : g_register
    always_ff @(posedge clk_i) begin
      if (!rst_ni) valid <= 1'b0;
      else if (advance_i) valid <= valid_i;
      // The data does not wait for valid, which at the head of a slice is the last signal of the cycle to settle.
      if (advance_i) data <= data_i;
    end
  end else begin : g_delay_line
    logic [Registers-2:0] valid_q;
    logic [(Registers-1)*Width-1:0] data_q;
    always_ff @(posedge clk_i) begin
      if (!rst_ni) {valid, valid_q} <= '0;
      else if (advance_i) {valid, valid_q} <= {valid_q, valid_i};
      if (advance_i && {valid_q, valid_i} != '0) {data, data_q} <= {data_q, data_i};
    end
  end

endmodule
