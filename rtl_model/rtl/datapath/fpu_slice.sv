`include "fpu_dont_care.svh"

// One datapath for one format, from its operand register to a result as a register file takes it. Every parameter of
// its stages follows here from the design and the slice's place in it.
module fpu_slice #(
    parameter logic [fpu_pkg::DesignWidth-1:0] Design = '0,
    parameter int Unit = 0,
    parameter int Path = 0,
    parameter int Format = 0,

    localparam int Flen = fpu_pkg::flen(Design),
    localparam int DataWidth = fpu_pkg::data_width(Design),
    localparam logic [2**fpu_pkg::OperationWidth-1:0] Operations = fpu_pkg::slice_operations(Unit, Path),
    localparam int AddendDelay = Operations[fpu_pkg::OpMultiplyAdd] ? fpu_pkg::fma_addend_delay(Design) : 0,
    // A slice that waits for no addend is the same hardware however many ports there are.
    localparam int WatchedPorts = AddendDelay > 0 ? fpu_pkg::write_ports(Design) : 1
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
    input logic [WatchedPorts*(fpu_pkg::RegisterWidth+Flen)-1:0] written_i,  // for each port, rd and the value
    /* verilator lint_on UNUSEDSIGNAL */

    output logic ends_o,  // of a divider that may stop: a result comes in three cycles
    output logic valid_o,
    output logic [fpu_pkg::PortWidth-1:0] port_o,
    output logic [fpu_pkg::RegisterWidth+fpu_pkg::FlagsWidth+DataWidth-1:0] result_o  // rd, flags and value
);
  `include "fpu_units.svh"

  localparam int E = fpu_pkg::exp_width(Format);
  localparam int P = fpu_pkg::precision(Format);
  localparam int Latency = latency_of(Unit, Format);
  localparam bit Flush = fpu_pkg::flush_subnormals(Design);
  localparam int InWidth = Path == 32'(fpu_pkg::PathToFloat) ? DataWidth : E + P;
  // Whether it gives integers as well as floating-point numbers.
  localparam bit Mixed = Path == 32'(fpu_pkg::PathToInteger) || Path == 32'(fpu_pkg::PathMisc);
  localparam int OutWidth = Mixed && E + P < 64 ? 64 : E + P;
  localparam int IntegerWidth = Mixed ? fpu_pkg::xlen(Design) : 1;
  localparam logic [DataWidth-1:0] Box = DataWidth'({Flen{1'b1}}) >> (E + P) << (E + P);

  // Named as the slices' ports, for `.*`.
  logic valid_i;
  logic [fpu_pkg::HeaderWidth+3*InWidth-1:0] in_i;
  logic [fpu_pkg::PortWidth+fpu_pkg::RegisterWidth+fpu_pkg::FlagsWidth+OutWidth-1:0] out_o;

  fpu_stage_register #($bits(in_i), 1) after_issue (
      .*,
      .valid_i(start_i),
      .data_i({header_i, a_i[InWidth-1:0], b_i[InWidth-1:0], c_i[InWidth-1:0]}),
      .valid_o(valid_i),
      .data_o(in_i));

  if (Path == 32'(fpu_pkg::PathAdd)) begin : g_add
    fpu_add_slice #(E, P, Flush, Latency) u_stages (.*);
  end else if (Path == 32'(fpu_pkg::PathMultiplyAdd)) begin : g_multiply_add
    localparam bit OnlyMultiplies = Operations == 1 << fpu_pkg::OpMultiply;
    fpu_multiply_add_slice #(E, P, Flush, Latency, OnlyMultiplies, AddendDelay, Flen, WatchedPorts) u_stages (.*);
  end else if (Path == 32'(fpu_pkg::PathDivide)) begin : g_divide
    localparam int BitsPerCycle = fpu_pkg::div_bits_per_cycle(Design);
    localparam int Least = fpu_pkg::recurrence_cycles(P, BitsPerCycle) + fpu_pkg::DivideOverhead;
    localparam int RootPause = root_latency_of(Format) - Least;
    localparam bit ExactExit = fpu_pkg::div_exact_exit(Design);
    localparam int EarlyExitPause = fpu_pkg::div_early_exit_latency(Design) - fpu_pkg::DivideOverhead;
    fpu_divide_slice #(E, P, Flush, BitsPerCycle, Latency - Least, EarlyExitPause, RootPause, ExactExit) u_stages (.*);
  end else if (Path == 32'(fpu_pkg::PathToFloat)) begin : g_to_float
    localparam logic [fpu_pkg::FormatCount-1:0] Sources = formats_of(Path) & ~(1 << Format);
    fpu_to_float_slice #(E, P, Flush, Latency, DataWidth, Sources) u_stages (.*);
  end else if (Path == 32'(fpu_pkg::PathToInteger)) begin : g_to_integer
    fpu_to_integer_slice #(E, P, Flush, Latency) u_stages (.*);
  end else begin : g_misc
    fpu_misc_slice #(E, P, Latency) u_stages (.*);
  end
  if (Path != 32'(fpu_pkg::PathDivide)) begin : g_fixed_time
    assign ends_o = 1'b0;
  end

  /* verilator lint_off UNUSEDSIGNAL */
  logic [OutWidth-1:0] value;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [DataWidth-1:0] written;  // a wire of its own: in a concatenation, Yosys 0.23 would give it another width
  logic [fpu_pkg::RegisterWidth-1:0] rd;
  logic [fpu_pkg::FlagsWidth-1:0] flags;

  always_comb begin
    `FPU_DONT_CARE({port_o, rd, flags, value, written, result_o})
    if (valid_o) begin
      {port_o, rd, flags, value} = out_o;
      written = Box | DataWidth'(value[E+P-1:0]);
      if (Mixed && !rd[fpu_pkg::TagWidth]) written = DataWidth'(value[IntegerWidth-1:0]);
      result_o = {rd, flags, written};
    end
  end

endmodule
