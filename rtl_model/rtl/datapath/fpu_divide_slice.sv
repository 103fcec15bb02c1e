// Divide and square root, for one format. One operation may unpack while the one before leaves the recurrence.
module fpu_divide_slice (clk_i, rst_ni, advance_i, valid_i, in_i, valid_o, out_o, ends_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  parameter int BitsPerCycle = 2;
  // Cycles to idle after the recurrence, or in place of it.
  parameter int Pause = 0;
  parameter int EarlyExitPause = 0;
  parameter int RootPause = Pause;
  parameter bit ExactExit = 0;
  `include "fpu_common.svh"
  `include "fpu_divide.svh"

  input logic clk_i, rst_ni, advance_i;
  input logic valid_i;
  input operands_t in_i;
  output logic valid_o;
  output result_t out_o;
  output logic ends_o;  // with ExactExit: a result comes in three cycles

  logic state_valid, stepping, finishing, finished_valid, quotient_valid;
  recurrence_t first, stepped, next, state;
  unbounded_t finished_d, finished;
  unrounded_t quotient_d, quotient;

  localparam bit Pauses = Pause > 0 || EarlyExitPause > 0 || RootPause > 0;
  assign finishing = state_valid && state.position[LastPosition] && (!Pauses || state.pause == '0);
  assign stepping = state_valid && !finishing;

  fpu_divide_unpack #(ExpWidth, Precision, FlushSubnormals, BitsPerCycle, Pause, EarlyExitPause, RootPause) u_unpack (
      .*, .out_o(first));
  fpu_divide_step #(ExpWidth, Precision, BitsPerCycle, Pauses) u_step (
      .valid_i(stepping), .in_i(state), .out_o(stepped));

  if (ExactExit) begin : g_stop
    logic may_stop_q;
    always_ff @(posedge clk_i) if (advance_i && valid_i) may_stop_q <= in_i.variant[fpu_pkg::MayStopBit];
    fpu_divide_stop #(ExpWidth, Precision, BitsPerCycle) u_stop (
        .valid_i(stepping && may_stop_q), .in_i(state), .stepped_i(stepped), .out_o(next));
    assign ends_o = valid_i ? first.position[LastPosition] && first.pause == '0 :
        stepping && next.position[LastPosition] && next.pause == '0;
  end else begin : g_no_stop
    assign next = stepped;
    assign ends_o = 1'b0;
  end

  fpu_stage_register #($bits(state), 1) after_divide (
      .*, .valid_i(valid_i || stepping), .data_i(valid_i ? first : next), .valid_o(state_valid), .data_o(state));

  fpu_divide_finish #(ExpWidth, Precision, BitsPerCycle) u_finish (
      .valid_i(finishing), .in_i(state), .out_o(finished_d));
  fpu_stage_register #($bits(finished), 0) after_finish (
      .*, .valid_i(finishing), .data_i(finished_d), .valid_o(finished_valid), .data_o(finished));

  fpu_denormalize #(ExpWidth, Precision, MagnitudeWidth) u_denormalize (
      .valid_i(finished_valid), .in_i(finished), .out_o(quotient_d));
  fpu_stage_register #($bits(quotient), 1) after_denormalize (
      .*, .valid_i(finished_valid), .data_i(quotient_d), .valid_o(quotient_valid), .data_o(quotient));

  fpu_rounder #(
      .ExpWidth(ExpWidth),
      .Precision(Precision),
      .FlushSubnormals(FlushSubnormals),
      .MagnitudeWidth(MagnitudeWidth),
      .MaxShift(1),
      .AfterRound(1)
  ) u_rounder (.*, .valid_i(quotient_valid), .in_i(quotient));

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) assert (!(valid_i && stepping)) else $error("a divide started while the recurrence was busy");
  end
`endif

endmodule
