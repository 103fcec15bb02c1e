`include "fpu_dont_care.svh"

// Counts leading zeros, up to Width - 1, with a binary tree.
module fpu_leading_zeros #(
    parameter int Width = 8
) (
    input logic valid_i,
    input logic [Width-1:0] value_i,
    output logic [$clog2(Width)-1:0] count_o
);

  localparam int Levels = $clog2(Width);
  localparam int Leaves = 2 ** Levels;

  // A whole level is one vector operation. Each group's answer stands at its lowest bit; synthesis drops the rest.
  logic [Leaves-1:0] any, upper_any;
  (* mem2reg *) logic [Leaves-1:0] count[Levels];

  always_comb begin
    `FPU_DONT_CARE({any, upper_any, count_o})
    for (int b = 0; b < Levels; b++) begin
      `FPU_DONT_CARE(count[b])
    end
    if (valid_i) begin
      any = '0;
      any[Leaves-Width+:Width] = value_i | Width'(1);
      for (int level = 0; level < Levels; level++) begin
        upper_any = any >> 2 ** level;
        for (int b = 0; b < level; b++) count[b] = upper_any & count[b] >> 2 ** level | ~upper_any & count[b];
        count[level] = ~upper_any;
        any = any | upper_any;
      end
      for (int b = 0; b < Levels; b++) count_o[b] = count[b][0];
    end
  end

endmodule
