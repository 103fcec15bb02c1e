// The registers after a stage: none, one or several. Co-simulation compares its outputs with the model's.
//
// While a stage has nothing valid, its output is 'x. That costs no gates, and lets a simulator skip idle stages.
module stage_register #(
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

  if (Registers == 0) begin : g_wire
    logic unused_control;
    assign unused_control = &{clk_i, rst_ni, advance_i};
    assign valid_o = valid_i;
    assign data_o = data_i;
  end else begin : g_registers
    logic [Registers-1:0] valid_q;
    logic [Registers*Width-1:0] data_q;
    logic [Registers-1:0] valid_d;
    assign valid_d = Registers'({valid_q, valid_i});

    always_ff @(posedge clk_i) begin
      if (!rst_ni) valid_q <= '0;
      else if (advance_i) valid_q <= valid_d;
      if (advance_i && valid_d != '0) data_q <= (Registers * Width)'({data_q, data_i});
    end

    assign valid_o = valid_q[Registers-1];
    assign data_o = data_q[(Registers-1)*Width+:Width];
  end

endmodule
