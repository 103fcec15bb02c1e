// Counters that run down to 0, a byte apart. Each issue slot may start one.
module fpu_countdowns #(
    parameter int Counters = 32,
    parameter int Width = 5,  // at most 7
    parameter int Slots = 1
) (
    input logic clk_i,
    input logic rst_ni,
    input logic advance_i,
    input logic [Slots-1:0] start_i,
    input logic [Slots*$clog2(Counters)-1:0] index_i,
    input logic [Slots*8-1:0] count_i,
    output logic [Counters*8-1:0] counts_o
);

  localparam int IndexWidth = $clog2(Counters);
  localparam logic [31:0] Mask = {4{8'(2 ** Width - 1)}};

  // Four at a time, which a simulator does in one word. Adding all ones takes 1 away, and carries unless it was 0.
  function automatic logic [31:0] count_down(input logic [31:0] counts);
    logic [31:0] less, keep;
    less = counts + Mask;
    keep = less >> Width & 32'h01010101;
    keep = keep | keep << 1;
    keep = keep | keep << 2;
    keep = keep | keep << 4;
    count_down = less & keep & Mask;
  endfunction

  always_ff @(posedge clk_i) begin
    if (!rst_ni) counts_o <= '0;
    else if (advance_i) begin
      for (int i = 0; i < Counters / 4; i++) counts_o[32*i+:32] <= count_down(counts_o[32*i+:32]);
      for (int s = 0; s < Slots; s++) begin
        if (start_i[s]) counts_o[{index_i[IndexWidth*s+:IndexWidth], 3'b000}+:8] <= count_i[8*s+:8] & Mask[7:0];
      end
    end
  end

endmodule
