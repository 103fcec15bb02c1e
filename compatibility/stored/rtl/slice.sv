`include "dont_care.svh"

// One datapath for one format, from its operand register to a result as a register file takes it.
module slice #(
    parameter logic [2:0] Unit = fpu_pkg::UnitFma,
    parameter logic [2:0] Path = fpu_pkg::PathMultiplyAdd,
    parameter int Format = 1,
    parameter int Latency = 6,
    parameter int AddendDelay = 0,
    parameter int BitsPerCycle = 2,
    parameter int EarlyExitLatency = 4,
    parameter bit FlushSubnormals = 0,
    parameter logic [fpu_pkg::FormatCount-1:0] Converts = 5'b00011,
    parameter int Xlen = 64,
    parameter int Flen = 64,
    parameter int DataWidth = 64,
    parameter int WritePorts = 1
) (
    input logic clk_i,
    input logic rst_ni,
    input logic advance_i,

    input logic start_i,
    input logic [fpu_pkg::HeaderWidth-1:0] header_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input logic [DataWidth-1:0] a_i,
    input logic [DataWidth-1:0] b_i,
    input logic [DataWidth-1:0] c_i,
    input logic [WritePorts*(6+Flen)-1:0] written_i,  // for each port, rd and the value
    /* verilator lint_on UNUSEDSIGNAL */

    output logic valid_o,
    output logic [1:0] port_o,
    output logic [6+fpu_pkg::FlagsWidth+DataWidth-1:0] result_o  // rd, flags and value
);

  localparam int E = fpu_pkg::exp_width(Format);
  localparam int P = fpu_pkg::precision(Format);
  localparam int InWidth = Path == fpu_pkg::PathToFloat ? DataWidth : E + P;
  localparam bit Mixed = Path == fpu_pkg::PathToInteger || Path == fpu_pkg::PathMisc;
  localparam int OutWidth = Mixed && E + P < 64 ? 64 : E + P;
  localparam logic [DataWidth-1:0] Box = DataWidth'({Flen{1'b1}}) >> (E + P) << (E + P);

  // Named as the slices' ports, for `.*`.
  logic valid_i;
  logic [fpu_pkg::HeaderWidth+3*InWidth-1:0] in_i;
  logic [fpu_pkg::TagWidth+fpu_pkg::FlagsWidth+OutWidth-1:0] out_o;

  stage_register #(fpu_pkg::HeaderWidth + 3 * InWidth, 1) after_issue (
      .*,
      .valid_i(start_i),
      .data_i({header_i, a_i[InWidth-1:0], b_i[InWidth-1:0], c_i[InWidth-1:0]}),
      .valid_o(valid_i),
      .data_o(in_i));

  if (Unit == fpu_pkg::UnitAdd) begin : g_add
    add_slice #(E, P, FlushSubnormals, Latency) u_stages (.*);
  end else if (Path == fpu_pkg::PathMultiplyAdd) begin : g_multiply_add
    multiply_add_slice #(E, P, FlushSubnormals, Latency, Unit, AddendDelay, Flen, WritePorts) u_stages (.*);
  end else if (Path == fpu_pkg::PathDivide) begin : g_divide
    localparam int Pause = Latency - fpu_pkg::recurrence_cycles(P, BitsPerCycle) - fpu_pkg::DivideOverhead;
    divide_slice #(E, P, FlushSubnormals, BitsPerCycle, Pause, EarlyExitLatency - fpu_pkg::DivideOverhead)
    u_stages (.*);
  end else if (Path == fpu_pkg::PathToFloat) begin : g_to_float
    to_float_slice #(E, P, FlushSubnormals, Latency, DataWidth, Converts & ~(5'b1 << Format)) u_stages (.*);
  end else if (Path == fpu_pkg::PathToInteger) begin : g_to_integer
    to_integer_slice #(E, P, FlushSubnormals, Latency) u_stages (.*);
  end else begin : g_misc
    misc_slice #(E, P, Latency) u_stages (.*);
  end

  /* verilator lint_off UNUSEDSIGNAL */
  logic [OutWidth-1:0] value;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [5:0] rd;
  logic [fpu_pkg::FlagsWidth-1:0] flags;

  always_comb begin
    `DONT_CARE({port_o, rd, flags, value, result_o})
    if (valid_o) begin
      {port_o, rd, flags, value} = out_o;
      result_o = {rd, flags, Mixed && !rd[5] ? DataWidth'({Xlen'(value)}) : Box | DataWidth'(value[E+P-1:0])};
    end
  end

endmodule
