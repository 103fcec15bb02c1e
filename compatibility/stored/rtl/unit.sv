// One unit: a slice for each of its formats. Slices of different latency may finish together, on different ports.
module unit #(
    parameter logic [2:0] Unit = fpu_pkg::UnitFma,
    parameter logic [8*fpu_pkg::FormatCount-1:0] Latency = 40'h06_06_06_06_06,  // a byte for each format
    parameter int AddendDelay = 0,
    parameter int BitsPerCycle = 2,
    parameter int EarlyExitLatency = 4,
    parameter bit FlushSubnormals = 0,
    // The formats that have arithmetic, conversions to and from the others, and moves.
    parameter logic [fpu_pkg::FormatCount-1:0] Computes = 5'b00011,
    parameter logic [fpu_pkg::FormatCount-1:0] Converts = 5'b00011,
    parameter logic [fpu_pkg::FormatCount-1:0] Moves = 5'b00011,
    parameter int Xlen = 64,
    parameter int Flen = 64,
    parameter int DataWidth = 64,
    parameter int WritePorts = 1
) (
    input logic clk_i,
    input logic rst_ni,
    input logic advance_i,

    input logic start_i,
    input logic [2:0] path_i,
    input logic [2:0] format_i,
    input logic [fpu_pkg::HeaderWidth-1:0] header_i,
    input logic [DataWidth-1:0] a_i,
    input logic [DataWidth-1:0] b_i,
    input logic [DataWidth-1:0] c_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input logic [WritePorts*(6+Flen)-1:0] written_i,  // for a late addend
    /* verilator lint_on UNUSEDSIGNAL */

    // For each port: valid, rd, flags and value; all zeros if this unit does not use it.
    output logic [WritePorts*(12+DataWidth)-1:0] results_o
);

  localparam int ResultWidth = 12 + DataWidth;
  localparam int Slices = fpu_pkg::PathCount * fpu_pkg::FormatCount;
  // A slice that waits for no addend is the same hardware however many ports there are.
  localparam int WatchedPorts = AddendDelay > 0 ? WritePorts : 1;

  function automatic bit has_slice(input int index);
    logic [2:0] format;
    format = 3'(index % fpu_pkg::FormatCount);
    case (3'(index / fpu_pkg::FormatCount))
      fpu_pkg::PathMultiplyAdd: has_slice = Unit <= fpu_pkg::UnitMul && Computes[format];
      fpu_pkg::PathDivide: has_slice = Unit == fpu_pkg::UnitDiv && Computes[format];
      fpu_pkg::PathToFloat: has_slice = Unit == fpu_pkg::UnitConvert && Converts[format];
      fpu_pkg::PathToInteger: has_slice = Unit == fpu_pkg::UnitConvert && Computes[format];
      default: has_slice = Unit == fpu_pkg::UnitMisc && Moves[format];
    endcase
  endfunction

  // How many slices there are below this index.
  function automatic int rank(input int index);
    rank = 0;
    for (int s = 0; s < Slices; s++) if (s < index && has_slice(s)) rank = rank + 1;
  endfunction

  localparam int Present = rank(Slices);
  logic [Present-1:0] valid;
  (* mem2reg *) logic [1:0] port[Present];
  (* mem2reg *) logic [ResultWidth-2:0] result[Present];

  for (genvar s = 0; s < Slices; s++) begin : g_slice
    localparam logic [2:0] Path = 3'(s / fpu_pkg::FormatCount);
    localparam int Format = s % fpu_pkg::FormatCount;
    if (has_slice(s)) begin : g_present
      localparam int Rank = rank(s);
      slice #(
          .Unit(Unit),
          .Path(Path),
          .Format(Format),
          .Latency(32'(Latency[8*Format+:8])),
          .AddendDelay(AddendDelay),
          .BitsPerCycle(BitsPerCycle),
          .EarlyExitLatency(EarlyExitLatency),
          .FlushSubnormals(FlushSubnormals),
          .Converts(Converts),
          .Xlen(Xlen),
          .Flen(Flen),
          .DataWidth(DataWidth),
          .WritePorts(WatchedPorts)
      ) u_slice (
          .*,
          .written_i(written_i[WatchedPorts*(6+Flen)-1:0]),
          .start_i(start_i && path_i == Path && format_i == 3'(Format)),
          .valid_o(valid[Rank]),
          .port_o(port[Rank]),
          .result_o(result[Rank]));
    end
  end

  always_comb begin
    results_o = '0;
    for (int i = 0; i < Present; i++) begin
      for (int p = 0; p < WritePorts; p++) begin
        if (valid[i] && (WritePorts == 1 || port[i] == 2'(p))) begin
          results_o[p*ResultWidth+:ResultWidth] = results_o[p*ResultWidth+:ResultWidth] | {1'b1, result[i]};
        end
      end
    end
  end

endmodule
