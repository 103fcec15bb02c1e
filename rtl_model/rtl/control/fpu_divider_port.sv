// The arbiter's work for a divider that may stop at a zero remainder. Nothing can be booked for it at issue, so it has
// a result port of its own, and tells three cycles ahead when it will use it.
module fpu_divider_port #(
    parameter int Overlap = 3
) (
    input logic clk_i,
    input logic rst_ni,
    input logic advance_i,

    input logic start_i,
    input logic mask_i,
    input logic ends_i,  // a result comes in three cycles

    output logic available_o,
    output logic busy_o,
    output logic masked_o  // the result of this cycle is of an element that is masked off
);

  localparam int Notice = fpu_pkg::DivideOverhead - 1;

  logic running_q, mask_q;
  // Bit k is set if a result comes in k cycles, and if that result is masked off.
  logic [Notice-1:0] coming_q, masked_q;
  logic [Notice:0] coming;
  assign coming = {ends_i, coming_q};

  assign available_o = (!running_q || ends_i) && coming >> (Overlap + 1) == '0;
  assign busy_o = running_q || coming_q != '0;
  assign masked_o = masked_q[0];

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {running_q, coming_q, masked_q} <= '0;
    end else if (advance_i) begin
      running_q <= start_i || (running_q && !ends_i);
      coming_q <= coming[Notice:1];
      masked_q <= {ends_i && !mask_q, masked_q[Notice-1:1]};
    end
    if (advance_i && start_i) mask_q <= mask_i;
  end

endmodule
