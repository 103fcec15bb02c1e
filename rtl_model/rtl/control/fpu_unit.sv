// One copy of a unit: a slice for each of its kinds of work and formats. Slices of different latency may finish
// together, on different ports.
module fpu_unit #(
    parameter logic [fpu_pkg::DesignWidth-1:0] Design = '0,
    parameter int Unit = 0,

    localparam int DataWidth = fpu_pkg::data_width(Design),
    localparam int WritePorts = fpu_pkg::write_ports(Design),
    localparam int WrittenWidth = fpu_pkg::RegisterWidth + fpu_pkg::flen(Design),
    localparam int ResultWidth = 1 + fpu_pkg::RegisterWidth + fpu_pkg::FlagsWidth + DataWidth
) (
    input logic clk_i,
    input logic rst_ni,
    input logic advance_i,

    input logic start_i,
    input logic [fpu_pkg::OperationWidth-1:0] operation_i,
    input logic [fpu_pkg::FormatWidth-1:0] format_i,
    input logic [fpu_pkg::HeaderWidth-1:0] header_i,
    input logic [DataWidth-1:0] a_i,
    input logic [DataWidth-1:0] b_i,
    input logic [DataWidth-1:0] c_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input logic [WritePorts*WrittenWidth-1:0] written_i,  // for a late addend
    /* verilator lint_on UNUSEDSIGNAL */

    output logic ends_o,  // of a divider that may stop: a result comes in three cycles
    // For each port: valid, rd, flags and value; all zeros if this unit does not use it.
    output logic [WritePorts*ResultWidth-1:0] results_o
);
  `include "fpu_units.svh"

  localparam logic [2**fpu_pkg::OperationWidth-1:0] Operations = operations_of(Unit);
  localparam int Slices = fpu_pkg::PathCount * fpu_pkg::FormatCount;

  // A bit for each slice that this unit has, by kind and then by format.
  function automatic logic [Slices-1:0] present_slices(input int unit);
    present_slices = '0;
    for (int path = 0; path < fpu_pkg::PathCount; path++) begin
      if ((Operations & fpu_pkg::slice_operations(unit, path)) != '0) begin
        present_slices = present_slices | Slices'(formats_of(path)) << (path * fpu_pkg::FormatCount);
      end
    end
  endfunction
  localparam logic [Slices-1:0] HasSlice = present_slices(Unit);

  // How many slices there are below this index.
  function automatic int rank(input int index);
    rank = 0;
    for (int s = 0; s < Slices; s++) if (s < index && HasSlice[s]) rank = rank + 1;
  endfunction

  // A unit may have lost all of its work to later ones.
  localparam int Present = rank(Slices);
  localparam int Room = Present > 0 ? Present : 1;
  logic [Room-1:0] starts, ends, valid;
  (* mem2reg *) logic [fpu_pkg::PortWidth-1:0] port[Room];
  (* mem2reg *) logic [ResultWidth-2:0] result[Room];

  for (genvar s = 0; s < Slices; s++) begin : g_slice
    if (HasSlice[s]) begin : g_present
      localparam int Path = s / fpu_pkg::FormatCount;
      localparam int Format = s % fpu_pkg::FormatCount;
      localparam int Rank = rank(s);
      localparam logic [2**fpu_pkg::OperationWidth-1:0] Its = fpu_pkg::slice_operations(Unit, Path);
      localparam bit Waits = Its[fpu_pkg::OpMultiplyAdd] && fpu_pkg::fma_addend_delay(Design) > 0;
      assign starts[Rank] = start_i && ((Operations & ~Its) == '0 || Its[operation_i]) && 32'(format_i) == Format;
      fpu_slice #(Design, Unit, Path, Format) u_slice (
          .*,
          .written_i(written_i[(Waits ? WritePorts : 1)*WrittenWidth-1:0]),
          .start_i(starts[Rank]),
          .ends_o(ends[Rank]),
          .valid_o(valid[Rank]),
          .port_o(port[Rank]),
          .result_o(result[Rank]));
    end
  end

  always_comb begin
    {ends_o, results_o} = '0;
    for (int i = 0; i < Present; i++) begin
      if (ends[i]) ends_o = 1'b1;
      for (int p = 0; p < WritePorts; p++) begin
        if (valid[i] && (WritePorts == 1 || 32'(port[i]) == p)) begin
          results_o[p*ResultWidth+:ResultWidth] = results_o[p*ResultWidth+:ResultWidth] | {1'b1, result[i]};
        end
      end
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) assert (!start_i || starts != '0) else $error("the design lacks that operation in that format");
  end
`endif

endmodule
