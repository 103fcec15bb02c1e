// The execution cluster: the units, and who may use them and the result ports when. It takes operands with a tag, gives
// tagged results, and holds no architectural state.
// A pin with one value for each port has that of port 0 at the bottom.
module fpu_cluster #(
    `include "fpu_parameters.svh"
    ,
    // The issue ports. The coprocessor sets this to its slots.
    parameter int Ports = fpu_pkg::issue_ports(Design) > 0 ? fpu_pkg::issue_ports(Design) : fpu_pkg::slots(Design),
    localparam int ResultPorts = fpu_pkg::write_ports(Design),
    localparam int DataWidth = fpu_pkg::data_width(Design)
) (
    input logic clk_i,
    input logic rst_ni,  // synchronous
    input logic enable_i,  // while it is low, everything stands still
    input logic flush_i,  // discards all that is in flight, with the results and the operations of this cycle

    // An operation is taken if it is valid and ready, and not cancelled.
    input logic [Ports-1:0] issue_valid_i,
    input logic [Ports*fpu_pkg::OperationWidth-1:0] issue_operation_i,
    input logic [Ports*fpu_pkg::FormatWidth-1:0] issue_format_i,  // of an FP result; or else of the FP operands
    input logic [Ports*fpu_pkg::FormatWidth-1:0] issue_source_format_i,  // of the FP operands
    input logic [Ports*fpu_pkg::RoundingWidth-1:0] issue_rounding_i,
    input logic [Ports*fpu_pkg::VariantWidth-1:0] issue_variant_i,  // an integer type, or fli's index
    input logic [Ports*DataWidth-1:0] issue_a_i,  // as registers hold them: a narrow FP number is NaN-boxed
    input logic [Ports*DataWidth-1:0] issue_b_i,
    input logic [Ports*DataWidth-1:0] issue_c_i,
    input logic [Ports*fpu_pkg::TagWidth-1:0] issue_tag_i,
    input logic [Ports-1:0] issue_mask_i,  // a bit for each element, of which an operation has one
    input logic [Ports-1:0] issue_fixed_time_i,  // time it as if its operands were normal numbers
    // If not 0, the addend is not c, but the FP result with that tag which comes in so many cycles.
    input logic [Ports*fpu_pkg::AddendWaitWidth-1:0] issue_addend_wait_i,
    input logic [Ports*fpu_pkg::TagWidth-1:0] issue_addend_tag_i,
    input logic [Ports-1:0] issue_cancel_i,  // may depend on the outputs below; it cancels higher ports too
    output logic [Ports-1:0] issue_ready_o,
    output logic [Ports-1:0] issue_exits_early_o,  // its latency is then DivEarlyExitLatency
    output logic [Ports*fpu_pkg::CyclesWidth-1:0] issue_latency_o,  // unless it exits early, or stops
    output logic [Ports*fpu_pkg::StallWidth-1:0] issue_stall_o,

    // Results come as they are ready, so not in order. Refusing one stops everything.
    output logic [ResultPorts-1:0] result_valid_o,
    output logic [ResultPorts*fpu_pkg::TagWidth-1:0] result_tag_o,
    output logic [ResultPorts-1:0] result_is_fp_o,
    output logic [ResultPorts-1:0] result_mask_o,  // an element that is masked off gives zero, and raises nothing
    output logic [ResultPorts*fpu_pkg::FlagsWidth-1:0] result_flags_o,
    output logic [ResultPorts*DataWidth-1:0] result_value_o,
    input logic result_ready_i,

    output logic busy_o  // a result is on its way, or on the pins
);
  `include "fpu_units.svh"

  localparam int Flen = fpu_pkg::flen(Design);
  localparam int Copies = first_copy(fpu_pkg::UnitCount);
  localparam bit ExactExit = fpu_pkg::div_exact_exit(Design);
  localparam int SharedPorts = ResultPorts - (ExactExit ? fpu_pkg::div_count(Design) : 0);
  localparam int RequestWidth = 3 * DataWidth + fpu_pkg::HeaderWidth;
  localparam int WrittenWidth = fpu_pkg::RegisterWidth + Flen;
  localparam int ResultWidth = 1 + fpu_pkg::RegisterWidth + fpu_pkg::FlagsWidth + DataWidth;

  // Every reset is synchronous and clears only what says that something is in flight, so a flush is a reset.
  logic keep, advance_i;  // the second is named as the modules' port, for `.*`
  assign keep = rst_ni && !flush_i;
  assign advance_i = enable_i && (result_ready_i || result_valid_o == '0);

  // Issue.

  logic [Ports*Copies-1:0] copies, copy;
  logic [Ports*fpu_pkg::CyclesWidth-1:0] interval;
  logic [Ports*fpu_pkg::PortWidth-1:0] port;
  logic [Ports-1:0] held, starts;
  logic [Copies-1:0] available;
  logic [ResultPorts-1:0] masked;
  logic [ResultPorts-SharedPorts:0] busy;  // of the shared ports together, and of each other
  assign busy_o = busy != '0;
  (* mem2reg *) logic [fpu_pkg::OperationWidth+fpu_pkg::FormatWidth+RequestWidth-1:0] work[Ports];

  for (genvar i = 0; i < Ports; i++) begin : g_issue
    logic [fpu_pkg::OperationWidth-1:0] operation_i;
    logic [fpu_pkg::FormatWidth-1:0] format_i;
    logic [RequestWidth-1:0] request;
    assign operation_i = issue_operation_i[fpu_pkg::OperationWidth*i+:fpu_pkg::OperationWidth];
    assign format_i = issue_format_i[fpu_pkg::FormatWidth*i+:fpu_pkg::FormatWidth];
    assign work[i] = {operation_i, format_i, request};

    fpu_issue_port #(Design) u_port (
        .valid_i(issue_valid_i[i]),
        .fixed_time_i(issue_fixed_time_i[i]),
        .operation_i,
        .format_i,
        .source_format_i(issue_source_format_i[fpu_pkg::FormatWidth*i+:fpu_pkg::FormatWidth]),
        .rounding_i(issue_rounding_i[fpu_pkg::RoundingWidth*i+:fpu_pkg::RoundingWidth]),
        .variant_i(issue_variant_i[fpu_pkg::VariantWidth*i+:fpu_pkg::VariantWidth]),
        .operands_i({
          issue_c_i[DataWidth*i+:DataWidth], issue_b_i[DataWidth*i+:DataWidth], issue_a_i[DataWidth*i+:DataWidth]
        }),
        .tag_i(issue_tag_i[fpu_pkg::TagWidth*i+:fpu_pkg::TagWidth]),
        .addend_wait_i(issue_addend_wait_i[fpu_pkg::AddendWaitWidth*i+:fpu_pkg::AddendWaitWidth]),
        .addend_tag_i(issue_addend_tag_i[fpu_pkg::TagWidth*i+:fpu_pkg::TagWidth]),
        .copies_o(copies[Copies*i+:Copies]),
        .latency_o(issue_latency_o[fpu_pkg::CyclesWidth*i+:fpu_pkg::CyclesWidth]),
        .interval_o(interval[fpu_pkg::CyclesWidth*i+:fpu_pkg::CyclesWidth]),
        .exits_early_o(issue_exits_early_o[i]),
        .held_o(held[i]),
        .starts_i(starts[i]),
        .port_i(port[fpu_pkg::PortWidth*i+:fpu_pkg::PortWidth]),
        .request_o(request));
  end

  localparam int FirstDivider = first_copy(32'(fpu_pkg::UnitDiv));
  localparam logic [Copies-1:0] Dividers = ~({Copies{1'b1}} << fpu_pkg::div_count(Design)) << FirstDivider;

  fpu_arbiter #(
      .IssuePorts(Ports),
      .WritePorts(SharedPorts),
      .Copies(Copies),
      .Dividers(Dividers),
      .ExactExit(ExactExit),
      .MaxLatency(longest_latency(fpu_pkg::UnitCount)),
      .EarlyExitLatency(fpu_pkg::div_early_exit_latency(Design)),
      .EarlyExitInterval(fpu_pkg::div_early_exit_latency(Design) - fpu_pkg::div_overlap(Design)),
      .SubnormalPenalty(fpu_pkg::subnormal_penalty(Design))
  ) u_arbiter (
      .*,
      .rst_ni(keep),
      .valid_i(issue_valid_i),
      .copies_i(copies),
      .latency_i(issue_latency_o),
      .interval_i(interval),
      .exits_early_i(issue_exits_early_o),
      .held_i(held),
      .mask_i(issue_mask_i),
      .cancel_i(issue_cancel_i),
      .available_i(available),
      .ready_o(issue_ready_o),
      .stall_o(issue_stall_o),
      .starts_o(starts),
      .copy_o(copy),
      .port_o(port),
      .busy_o(busy[0]),
      .masked_o(masked[SharedPorts-1:0]));

  // The units.

  (* mem2reg *) logic [ResultPorts*ResultWidth-1:0] unit_results[Copies];
  logic [ResultPorts*WrittenWidth-1:0] written_i;

  for (genvar u = 0; u < fpu_pkg::UnitCount; u++) begin : g_unit
    localparam int Count = fpu_pkg::unit_count(Design, u);
    for (genvar c = 0; c < Count; c++) begin : g_copy
      localparam int Copy = first_copy(u) + c;
      logic [Ports-1:0] from;
      logic [fpu_pkg::OperationWidth-1:0] operation_i;
      logic [fpu_pkg::FormatWidth-1:0] format_i;
      logic [fpu_pkg::HeaderWidth-1:0] header_i;
      logic [DataWidth-1:0] a_i, b_i, c_i;
      for (genvar i = 0; i < Ports; i++) begin : g_from
        assign from[i] = starts[i] && copy[Copies*i+Copy];
      end
      // With no start, the last port's work will do as well as any.
      always_comb begin
        {operation_i, format_i, c_i, b_i, a_i, header_i} = work[Ports-1];
        for (int i = 0; i < Ports - 1; i++) if (from[i]) {operation_i, format_i, c_i, b_i, a_i, header_i} = work[i];
      end

      logic start_i, ends;
      assign start_i = from != '0;
      fpu_unit #(Design, u) u_unit (.*, .rst_ni(keep), .ends_o(ends), .results_o(unit_results[Copy]));

      if (ExactExit && Dividers[Copy]) begin : g_own_port
        fpu_divider_port #(fpu_pkg::div_overlap(Design)) u_port (
            .*,
            .rst_ni(keep),
            .mask_i((from & issue_mask_i) != '0),
            .ends_i(ends),
            .available_o(available[Copy]),
            .busy_o(busy[1+c]),
            .masked_o(masked[SharedPorts+c]));
      end else begin : g_shared_ports
        logic unused_ends;
        assign unused_ends = ends;
        assign available[Copy] = 1'b0;
      end
    end
  end

  // Results. Their ports were settled at issue, so the units' outputs need only be ORed.

  logic [ResultPorts*ResultWidth-1:0] results;

  always_comb begin
    results = '0;
    for (int c = 0; c < Copies; c++) results = results | unit_results[c];
  end

  for (genvar p = 0; p < ResultPorts; p++) begin : g_result
    logic [fpu_pkg::RegisterWidth-1:0] rd;
    logic [fpu_pkg::FlagsWidth-1:0] flags;
    logic [DataWidth-1:0] value;
    assign {result_valid_o[p], rd, flags, value} = results[p*ResultWidth+:ResultWidth];
    assign {result_is_fp_o[p], result_tag_o[fpu_pkg::TagWidth*p+:fpu_pkg::TagWidth]} = rd;
    assign result_mask_o[p] = result_valid_o[p] && !masked[p];
    assign result_flags_o[fpu_pkg::FlagsWidth*p+:fpu_pkg::FlagsWidth] = masked[p] ? '0 : flags;
    assign result_value_o[DataWidth*p+:DataWidth] = masked[p] ? '0 : value;
    assign written_i[WrittenWidth*p+:WrittenWidth] = {rd, result_value_o[DataWidth*p+:Flen]};
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    for (int i = 0; i < Ports; i++) begin
      assert (!(keep && issue_valid_i[i] && copies[Copies*i+:Copies] == '0)) else $error("no unit has that operation");
    end
  end
`endif

endmodule
