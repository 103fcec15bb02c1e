// The FPU: a RISC-V coprocessor that holds the FP registers and fcsr, and settles its own hazards.
// A pin with one value for each lane or port has that of number 0 at the bottom.
module fpu #(
    parameter int Xlen = 32,
    parameter bit HasD = 1'b0,
    parameter bit HasQ = 1'b0,
    parameter bit HasZfh = 1'b0,
    parameter bit HasZfhmin = 1'b0,
    parameter bit HasZfa = 1'b1,
    parameter bit HasZfbfmin = 1'b0,
    parameter bit FlushSubnormals = 1'b0,

    // Latencies and intervals have a byte for each format: bf16, f128, f16, f64, and f32 at the bottom.
    parameter int FmaCount = 1,
    parameter logic [39:0] FmaLatency = 40'h04_04_04_04_04,
    parameter logic [39:0] FmaInterval = 40'h01_01_01_01_01,
    parameter int AddCount = 1,
    parameter logic [39:0] AddLatency = 40'h04_04_04_04_04,
    parameter logic [39:0] AddInterval = 40'h01_01_01_01_01,
    parameter int MulCount = 1,
    parameter logic [39:0] MulLatency = 40'h04_04_04_04_04,
    parameter logic [39:0] MulInterval = 40'h01_01_01_01_01,
    parameter int ConvertCount = 1,
    parameter logic [39:0] ConvertLatency = 40'h02_02_02_02_02,
    parameter logic [39:0] ConvertInterval = 40'h02_02_02_02_02,
    parameter int MiscCount = 1,
    parameter logic [39:0] MiscLatency = 40'h01_01_01_01_01,
    parameter logic [39:0] MiscInterval = 40'h01_01_01_01_01,
    parameter int FmaAddendDelay = 1,
    parameter int DivCount = 1,
    parameter int DivBitsPerCycle = 1,
    parameter logic [39:0] DivLatency = 40'h00_00_00_00_00,  // 0 for the least that the recurrence allows
    parameter bit DivEarlyExit = 1'b1,
    parameter int DivEarlyExitLatency = 4,
    parameter int DivOverlap = 3,  // cycles before a divide ends that the next may issue

    parameter bit Bypass = 1'b1,
    parameter int WritePorts = 2,
    parameter int SubnormalPenalty = 0,
    parameter int Lanes = 2,

    localparam int Flen = HasQ ? 128 : (HasD ? 64 : 32),
    localparam int DataWidth = Flen > Xlen ? Flen : Xlen
) (
    input logic clk_i,
    input logic rst_ni,  // synchronous

    // Instructions, oldest first, with at most one load or store. Compressed ones come expanded.
    input logic [Lanes-1:0] issue_valid_i,
    input logic [Lanes-1:0] issue_fixed_time_i,  // time it as if its operands were normal numbers
    input logic [Lanes*32-1:0] issue_instruction_i,
    input logic [Lanes*Xlen-1:0] issue_rs1_i,
    input logic [Lanes*Xlen-1:0] issue_rs2_i,
    output logic [Lanes-1:0] issue_ready_o,
    output logic [Lanes-1:0] issue_illegal_o,  // with ready: refused, and nothing changed
    output logic [Lanes*8-1:0] issue_latency_o,  // with ready: the cycles until a unit's result
    output logic [3:0] issue_stall_o,  // why lane 0 waits

    // A load's data, in any later cycle.
    input logic load_valid_i,
    input logic [4:0] load_rd_i,
    input logic [2:0] load_format_i,
    input logic [Flen-1:0] load_value_i,

    // A store's data, in the cycle after its issue.
    output logic store_valid_o,
    output logic [Flen-1:0] store_value_o,

    // Every result as it is written; the host takes those for x registers. Refusing one, or a store, freezes the FPU.
    output logic [WritePorts-1:0] result_valid_o,
    output logic [WritePorts*6-1:0] result_rd_o,
    output logic [WritePorts*5-1:0] result_flags_o,
    output logic [WritePorts*DataWidth-1:0] result_value_o,
    input logic result_ready_i,

    output logic [7:0] fcsr_o
);

  // The formats that have arithmetic, conversions to and from the others, and moves.
  localparam logic [4:0] Computes = {1'b0, HasQ, HasZfh, HasD, 1'b1};
  localparam logic [4:0] Converts = {HasZfbfmin, HasQ, HasZfhmin, HasD, 1'b1};
  localparam logic [4:0] Moves = {1'b0, HasQ, HasZfhmin || HasZfbfmin, HasD, 1'b1};

  // A byte for each format: a divide's latency, less some cycles.
  function automatic logic [39:0] divide_cycles(input logic [7:0] less);
    logic [7:0] least;
    for (int f = 0; f < fpu_pkg::FormatCount; f++) begin
      least = 8'(fpu_pkg::recurrence_cycles(fpu_pkg::precision(f), DivBitsPerCycle) + fpu_pkg::DivideOverhead);
      divide_cycles[8*f+:8] = (DivLatency[8*f+:8] > least ? DivLatency[8*f+:8] : least) - less;
    end
  endfunction

  // By unit, then by format.
  localparam logic [11:0] Copies = {
    2'(MiscCount), 2'(ConvertCount), 2'(DivCount), 2'(MulCount), 2'(AddCount), 2'(FmaCount)
  };
  localparam logic [239:0] Latencies = {
    MiscLatency, ConvertLatency, divide_cycles(0), MulLatency, AddLatency, FmaLatency
  };
  localparam logic [239:0] Intervals = {
    MiscInterval, ConvertInterval, divide_cycles(8'(DivOverlap)), MulInterval, AddInterval, FmaInterval
  };

  function automatic int longest(input logic [239:0] cycles);
    longest = 1;
    for (int i = 0; i < 30; i++) begin
      if (Converts[i%5] && 32'(cycles[8*i+:8]) > longest) longest = 32'(cycles[8*i+:8]);
    end
  endfunction

  localparam int ResultWidth = 12 + DataWidth;
  localparam int RequestWidth = 6 + fpu_pkg::HeaderWidth + 3 * DataWidth;
  localparam int Slots = fpu_pkg::MaxCopies * fpu_pkg::UnitCount;

  logic advance_i;  // named as the modules' port, for `.*`
  assign advance_i = result_ready_i || (result_valid_o == '0 && !store_valid_o);

  // Issue.

  logic [Lanes*fpu_pkg::DecodedWidth-1:0] all_decoded;
  logic [Lanes*15-1:0] read_register;
  logic [Lanes*3*Flen-1:0] read_value;
  logic [Lanes*8-1:0] usual_latency, latency, interval;
  logic [Lanes*20-1:0] numbers;
  logic [Lanes*2-1:0] port;
  logic [Lanes*3-1:0] addend_wait;
  logic [Lanes*4-1:0] slot;
  logic [Lanes-1:0] exits_early, held, starts, stores, accesses_csr;
  logic [7:0] csr_value;
  (* mem2reg *) logic [RequestWidth-1:0] request[Lanes];
  (* mem2reg *) logic [Flen-1:0] store_value[Lanes];

  for (genvar l = 0; l < Lanes; l++) begin : g_lane
    issue_lane #(
        .Xlen(Xlen),
        .Flen(Flen),
        .DataWidth(DataWidth),
        .HasZfa(HasZfa),
        .Computes(Computes),
        .Converts(Converts),
        .Moves(Moves),
        .FlushSubnormals(FlushSubnormals),
        .EarlyExit(DivEarlyExit),
        .SubnormalPenalty(SubnormalPenalty > 0),
        .Copies(Copies),
        .Latencies(Latencies),
        .Intervals(Intervals)
    ) u_lane (
        .valid_i(issue_valid_i[l]),
        .fixed_time_i(issue_fixed_time_i[l]),
        .instruction_i(issue_instruction_i[32*l+:32]),
        .integer_values_i({issue_rs2_i[Xlen*l+:Xlen], issue_rs1_i[Xlen*l+:Xlen]}),
        .frm_i(fcsr_o[7:5]),
        .csr_value_i(csr_value),
        .read_register_o(read_register[15*l+:15]),
        .read_value_i(read_value[3*Flen*l+:3*Flen]),
        .decoded_o(all_decoded[l*fpu_pkg::DecodedWidth+:fpu_pkg::DecodedWidth]),
        .latency_o(usual_latency[8*l+:8]),
        .interval_o(interval[8*l+:8]),
        .exits_early_o(exits_early[l]),
        .held_o(held[l]),
        .ready_i(issue_ready_o[l]),
        .port_i(port[2*l+:2]),
        .addend_wait_i(addend_wait[3*l+:3]),
        .illegal_o(issue_illegal_o[l]),
        .stores_o(stores[l]),
        .accesses_csr_o(accesses_csr[l]),
        .request_o(request[l]),
        .store_value_o(store_value[l]));
    assign numbers[20*l+:20] = {issue_instruction_i[32*l+7+:5], read_register[15*l+:15]};
    assign issue_latency_o[8*l+:8] = starts[l] ? latency[8*l+:8] : '0;
  end

  localparam int MaxLatency = 2 ** $clog2(longest(Latencies) + 1) - 1;
  scoreboard #(
      .Lanes(Lanes),
      .WritePorts(WritePorts),
      .Bypass(Bypass),
      .AddendDelay(FmaAddendDelay),
      .EarlyExitLatency(DivEarlyExitLatency),
      .EarlyExitInterval(DivEarlyExitLatency - DivOverlap),
      .SubnormalPenalty(SubnormalPenalty),
      .MaxLatency(MaxLatency),
      .Copies(Copies)
  ) u_scoreboard (
      .*,
      .valid_i(issue_valid_i),
      .decoded_i(all_decoded),
      .numbers_i(numbers),
      .latency_i(usual_latency),
      .interval_i(interval),
      .exits_early_i(exits_early),
      .held_i(held),
      .ready_o(issue_ready_o),
      .stall_o(issue_stall_o),
      .starts_o(starts),
      .latency_o(latency),
      .slot_o(slot),
      .port_o(port),
      .addend_wait_o(addend_wait));

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      store_valid_o <= 1'b0;
      store_value_o <= '0;
    end else if (advance_i) begin
      store_valid_o <= stores != '0;
      for (int l = 0; l < Lanes; l++) if (stores[l]) store_value_o <= store_value[l];
    end
  end

  // The units.

  (* mem2reg *) logic [WritePorts*ResultWidth-1:0] unit_results[Slots];
  logic [WritePorts*(6+Flen)-1:0] written_i;

  for (genvar s = 0; s < Slots; s++) begin : g_unit
    if (s % 2 < Copies[s/2*2+:2]) begin : g_present
      logic [Lanes-1:0] from_lane;
      logic [2:0] path_i, format_i;
      logic [fpu_pkg::HeaderWidth-1:0] header_i;
      logic [DataWidth-1:0] a_i, b_i, c_i;
      for (genvar l = 0; l < Lanes; l++) begin : g_from
        assign from_lane[l] = starts[l] && slot[4*l+:4] == 4'(s);
      end
      assign {c_i, b_i, a_i, path_i, format_i, header_i} = from_lane[0] ? request[0] : request[Lanes-1];

      unit #(
          .Unit(3'(s / 2)),
          .Latency(Latencies[s/2*40+:40]),
          .AddendDelay(s / 2 == 0 ? FmaAddendDelay : 0),
          .BitsPerCycle(DivBitsPerCycle),
          .EarlyExitLatency(DivEarlyExitLatency),
          .FlushSubnormals(FlushSubnormals),
          .Computes(Computes),
          .Converts(Converts),
          .Moves(Moves),
          .Xlen(Xlen),
          .Flen(Flen),
          .DataWidth(DataWidth),
          .WritePorts(WritePorts)
      ) u_unit (.*, .start_i(from_lane != '0), .results_o(unit_results[s]));
    end
  end

  // Write-back. Ports were booked at issue, so the units' results need only be ORed.

  logic [WritePorts*ResultWidth-1:0] results;
  logic [WritePorts:0] write_valid;
  logic [(WritePorts+1)*5-1:0] write_register;
  logic [(WritePorts+1)*Flen-1:0] write_value;
  logic [fpu_pkg::FlagsWidth-1:0] raised;

  always_comb begin
    results = '0;
    for (int s = 0; s < Slots; s++) if (s % 2 < Copies[s/2*2+:2]) results = results | unit_results[s];
    raised = '0;
    for (int p = 0; p < WritePorts; p++) raised = raised | results[p*ResultWidth+DataWidth+:5];
  end

  for (genvar p = 0; p < WritePorts; p++) begin : g_port
    assign {result_valid_o[p], result_rd_o[6*p+:6], result_flags_o[5*p+:5], result_value_o[DataWidth*p+:DataWidth]} =
        results[p*ResultWidth+:ResultWidth];
    assign {write_valid[p], write_register[5*p+:5]} = result_rd_o[6*p+:6];
    assign write_value[Flen*p+:Flen] = result_value_o[DataWidth*p+:Flen];
    assign written_i[p*(6+Flen)+:6+Flen] = {result_rd_o[6*p+:6], write_value[Flen*p+:Flen]};
  end
  // Loads have a port of their own.
  assign write_valid[WritePorts] = load_valid_i;
  assign write_register[5*WritePorts+:5] = load_rd_i;
  assign write_value[Flen*WritePorts+:Flen] = load_value_i | Flen'(fpu_pkg::box(load_format_i));

  register_file #(Flen, 3 * Lanes, WritePorts + 1, Bypass) u_register_file (
      .*,
      .write_valid_i(write_valid),
      .write_register_i(write_register),
      .write_value_i(write_value),
      .read_register_i(read_register),
      .read_value_o(read_value));

  fcsr u_fcsr (
      .*,
      .access_i(accesses_csr != '0),
      .instruction_i(issue_instruction_i[31:0]),
      .rs1_i(issue_rs1_i[7:0]),
      .read_o(csr_value),
      .raised_i(raised));

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      assert ($onehot0(stores)) else $error("two stores issued together");
      assert (!load_valid_i || (load_format_i < 4 && Moves[load_format_i])) else $error("a load of no known format");
    end
  end
`endif

endmodule
