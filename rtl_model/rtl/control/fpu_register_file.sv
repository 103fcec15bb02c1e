// The FP registers. They have no reset: software, or the host through the load pins, gives them their first values.
module fpu_register_file #(
    parameter int Flen = 64,
    parameter int Reads = 3,
    parameter int Writes = 2,
    parameter bit Bypass = 1
) (
    input logic clk_i,
    input logic advance_i,  // the last write port, which is the loads', does not wait for this
    input logic [Writes-1:0] write_valid_i,
    input logic [Writes*5-1:0] write_register_i,
    input logic [Writes*Flen-1:0] write_value_i,
    input logic [Reads*5-1:0] read_register_i,
    output logic [Reads*Flen-1:0] read_value_o
);

  logic [Flen-1:0] registers_q[32];

  always_ff @(posedge clk_i) begin
    for (int w = 0; w < Writes; w++) begin
      if ((advance_i || w == Writes - 1) && write_valid_i[w]) begin
        registers_q[write_register_i[5*w+:5]] <= write_value_i[Flen*w+:Flen];
      end
    end
  end

  always_comb begin
    for (int r = 0; r < Reads; r++) begin
      read_value_o[Flen*r+:Flen] = registers_q[read_register_i[5*r+:5]];
      for (int w = 0; w < Writes; w++) begin
        if (Bypass && write_valid_i[w] && write_register_i[5*w+:5] == read_register_i[5*r+:5]) begin
          read_value_o[Flen*r+:Flen] = write_value_i[Flen*w+:Flen];
        end
      end
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    for (int w = 1; w < Writes; w++) begin
      for (int v = 0; v < w; v++) begin
        assert (!(write_valid_i[w] && write_valid_i[v] && write_register_i[5*w+:5] == write_register_i[5*v+:5]))
        else $error("two results reached one register together");
      end
    end
  end
`endif

endmodule
