`include "fpu_dont_care.svh"

// One issue port of the cluster: finds an operation's unit and how long it will take, and forms a slice's request.
module fpu_issue_port (
    valid_i, fixed_time_i, operation_i, format_i, source_format_i, rounding_i, variant_i, operands_i, tag_i,
    addend_wait_i, addend_tag_i, copies_o, latency_o, interval_o, exits_early_o, held_o, starts_i, port_i, request_o);
  parameter logic [fpu_pkg::DesignWidth-1:0] Design = '0;
  `include "fpu_units.svh"

  localparam int Flen = fpu_pkg::flen(Design);
  localparam int DataWidth = fpu_pkg::data_width(Design);
  localparam int Copies = first_copy(fpu_pkg::UnitCount);
  localparam int Cycles = fpu_pkg::CyclesWidth;

  input logic valid_i;
  input logic fixed_time_i;
  input logic [fpu_pkg::OperationWidth-1:0] operation_i;
  input logic [fpu_pkg::FormatWidth-1:0] format_i, source_format_i;
  input logic [fpu_pkg::RoundingWidth-1:0] rounding_i;
  input logic [fpu_pkg::VariantWidth-1:0] variant_i;
  input logic [3*DataWidth-1:0] operands_i;  // c, b and a
  input logic [fpu_pkg::TagWidth-1:0] tag_i, addend_tag_i;
  input logic [fpu_pkg::AddendWaitWidth-1:0] addend_wait_i;

  // To and from the arbiter.
  output logic [Copies-1:0] copies_o;  // those that could take it
  output logic [Cycles-1:0] latency_o, interval_o;  // unless it exits early
  output logic exits_early_o;
  output logic held_o;  // for the subnormal penalty
  input logic starts_i;
  input logic [fpu_pkg::PortWidth-1:0] port_i;

  output logic [3*DataWidth+fpu_pkg::HeaderWidth-1:0] request_o;  // c, b, a and the header

  // The table of units, as this design has it.

  function automatic logic [fpu_pkg::ByFormatWidth-1:0] cycles_by_format(input int unit, input bit is_interval);
    cycles_by_format = '0;
    for (int f = 0; f < fpu_pkg::FormatCount; f++) begin
      cycles_by_format[Cycles*f+:Cycles] = Cycles'(is_interval ? interval_of(unit, f) : latency_of(unit, f));
    end
  endfunction

  function automatic logic [fpu_pkg::ByFormatWidth-1:0] root_cycles_by_format(input int overlap);
    root_cycles_by_format = '0;
    for (int f = 0; f < fpu_pkg::FormatCount; f++) begin
      root_cycles_by_format[Cycles*f+:Cycles] = Cycles'(root_latency_of(f) - overlap);
    end
  endfunction

  localparam bit RootsDiffer = fpu_pkg::div_sqrt_latency(Design) != '0;
  localparam logic [fpu_pkg::ByFormatWidth-1:0] RootLatencies = root_cycles_by_format(0);
  localparam logic [fpu_pkg::ByFormatWidth-1:0] RootIntervals = root_cycles_by_format(fpu_pkg::div_overlap(Design));

  logic [fpu_pkg::UnitCount-1:0] goes_to;
  (* mem2reg *) logic [fpu_pkg::ByFormatWidth-1:0] latencies[fpu_pkg::UnitCount], intervals[fpu_pkg::UnitCount];

  for (genvar u = 0; u < fpu_pkg::UnitCount; u++) begin : g_unit
    localparam logic [2**fpu_pkg::OperationWidth-1:0] Operations = operations_of(u);
    localparam logic [fpu_pkg::ByFormatWidth-1:0] Latencies = cycles_by_format(u, 1'b0);
    localparam logic [fpu_pkg::ByFormatWidth-1:0] Intervals = cycles_by_format(u, 1'b1);
    localparam int First = first_copy(u);
    localparam int Count = fpu_pkg::unit_count(Design, u);
    assign goes_to[u] = Operations[operation_i];
    assign latencies[u] = Latencies;
    assign intervals[u] = Intervals;
    if (Count > 0) begin : g_present
      assign copies_o[First+:Count] = {Count{goes_to[u]}};
    end
  end

  always_comb begin
    {latency_o, interval_o} = '0;
    if (valid_i) begin
      for (int u = 0; u < fpu_pkg::UnitCount; u++) begin
        if (goes_to[u]) begin
          latency_o = Cycles'(latencies[u] >> Cycles * format_i);
          interval_o = Cycles'(intervals[u] >> Cycles * format_i);
        end
      end
      if (RootsDiffer && operation_i == fpu_pkg::OpSquareRoot) begin
        latency_o = Cycles'(RootLatencies >> Cycles * format_i);
        interval_o = Cycles'(RootIntervals >> Cycles * format_i);
      end
    end
  end

  // The operands' values matter to the timing of few operations.

  localparam bit EarlyExit = fpu_pkg::div_early_exit(Design);
  localparam bit HasPenalty = fpu_pkg::subnormal_penalty(Design) > 0;
  localparam logic [fpu_pkg::FormatCount-1:0] Formats =
      formats_of(32'(fpu_pkg::PathToFloat)) | formats_of(32'(fpu_pkg::PathMisc));
  localparam logic [2**fpu_pkg::OperationWidth-1:0] A = fpu_pkg::ReadsFpA, B = fpu_pkg::ReadsFpB, C = fpu_pkg::ReadsFpC;
  localparam logic [2**fpu_pkg::OperationWidth-1:0] GivesFp = fpu_pkg::GivesFp, NeverHeld = fpu_pkg::MiscOperations;

  logic may_exit, may_hold;
  assign may_exit = EarlyExit && valid_i && !fixed_time_i && goes_to[fpu_pkg::UnitDiv];
  assign may_hold = HasPenalty && valid_i && !fixed_time_i && !NeverHeld[operation_i];

  logic [2:0] is_fp, boxed, special, subnormal;
  assign is_fp = {C[operation_i], B[operation_i], A[operation_i]};
  for (genvar i = 0; i < 3; i++) begin : g_operand
    fpu_operand_class #(Flen, Formats, fpu_pkg::flush_subnormals(Design)) u_class (
        .valid_i(may_hold || (may_exit && i < 2)),
        .value_i(operands_i[DataWidth*i+:Flen]),
        .format_i(source_format_i),
        .is_root_i(operation_i == fpu_pkg::OpSquareRoot),
        .boxed_o(boxed[i]),
        .special_o(special[i]),
        .subnormal_o(subnormal[i]));
  end

  logic unused_special;
  assign unused_special = special[2];
  assign exits_early_o = may_exit && (is_fp[1:0] & special[1:0]) != '0;
  assign held_o = may_hold && (is_fp & subnormal) != '0;

  // The request.

  localparam bit ExactExit = fpu_pkg::div_exact_exit(Design);
  localparam bit MayWait = fpu_pkg::fma_addend_delay(Design) > 0;
  localparam logic [2**fpu_pkg::OperationWidth-1:0] HasVariant = fpu_pkg::HasVariant;

  logic waits;
  logic [DataWidth-1:0] addend;
  logic [fpu_pkg::VariantWidth-1:0] variant;

  always_comb begin
    `FPU_DONT_CARE({waits, addend, variant, request_o})
    if (starts_i) begin
      // A late addend's tag stands in for its value.
      waits = MayWait && is_fp[2] && addend_wait_i != '0;
      addend = waits ? DataWidth'(addend_tag_i) : operands_i[2*DataWidth+:DataWidth];
      variant = HasVariant[operation_i] ? variant_i : '0;
      if (operation_i == fpu_pkg::OpFromFloat) variant[fpu_pkg::FormatWidth-1:0] = source_format_i;
      if (waits) variant[fpu_pkg::AddendWaitWidth-1:0] = addend_wait_i;
      if (exits_early_o) variant[fpu_pkg::ExitsEarlyBit] = 1'b1;
      if (ExactExit && !fixed_time_i && goes_to[fpu_pkg::UnitDiv]) variant[fpu_pkg::MayStopBit] = 1'b1;
      request_o = {
        addend, operands_i[2*DataWidth-1:0], port_i, GivesFp[operation_i], tag_i, rounding_i, operation_i, variant,
        is_fp & boxed & {!waits, 2'b11}
      };
    end
  end

endmodule
