// The FPU as a RISC-V coprocessor: decode, the FP registers, their hazards and fcsr, around one execution cluster.
// A pin with one value for each issue slot or result port has that of number 0 at the bottom.
module fpu #(
    `include "fpu_parameters.svh"
    ,
    localparam int Flen = fpu_pkg::flen(Design),
    localparam int DataWidth = fpu_pkg::data_width(Design)
) (
    input logic clk_i,
    input logic rst_ni,  // synchronous

    // Instructions, oldest first, with at most one load or store. Compressed ones come expanded.
    input logic [Slots-1:0] issue_valid_i,
    input logic [Slots-1:0] issue_fixed_time_i,  // time it as if its operands were normal numbers
    input logic [Slots*32-1:0] issue_instruction_i,
    input logic [Slots*Xlen-1:0] issue_rs1_i,
    input logic [Slots*Xlen-1:0] issue_rs2_i,
    output logic [Slots-1:0] issue_ready_o,
    output logic [Slots-1:0] issue_illegal_o,  // with ready: refused, and nothing changed
    output logic [Slots*fpu_pkg::CyclesWidth-1:0] issue_latency_o,  // with ready: the most cycles until a result
    output logic [fpu_pkg::StallWidth-1:0] issue_stall_o,  // why slot 0 waits

    // A load's data, in any later cycle, frozen or not, and in any order among loads.
    input logic load_valid_i,
    input logic [fpu_pkg::TagWidth-1:0] load_rd_i,
    input logic [fpu_pkg::FormatWidth-1:0] load_format_i,
    input logic [Flen-1:0] load_value_i,

    // A store's data, in the cycle after its issue.
    output logic store_valid_o,
    output logic [Flen-1:0] store_value_o,

    // Every result as it is written; the host takes those for x registers. Refusing one, or a store, freezes the FPU.
    output logic [WritePorts-1:0] result_valid_o,
    output logic [WritePorts*fpu_pkg::RegisterWidth-1:0] result_rd_o,  // 0 to 31 for x registers, 32 to 63 for f
    output logic [WritePorts*fpu_pkg::FlagsWidth-1:0] result_flags_o,
    output logic [WritePorts*DataWidth-1:0] result_value_o,
    input logic result_ready_i,

    output logic [fpu_pkg::RoundingWidth+fpu_pkg::FlagsWidth-1:0] fcsr_o
);
  `include "fpu_units.svh"

  // An operation's tag in the cluster is the number of its register.
  localparam int Number = fpu_pkg::TagWidth;
  localparam int Registers = 2 ** Number;

  logic advance_i;  // named as the modules' port, for `.*`
  assign advance_i = result_ready_i || (result_valid_o == '0 && !store_valid_o);

  // Decode and operands.

  logic [Slots-1:0] illegal, is_load, is_store, is_csr, is_divide, accesses_flags, accepted;
  logic [Slots*4-1:0] is_fp;
  logic [Slots*4*Number-1:0] numbers;
  logic [Slots*3*Number-1:0] read_register;
  logic [Slots*3*Flen-1:0] read_value;
  logic [Slots*fpu_pkg::OperationWidth-1:0] operation;
  logic [Slots*fpu_pkg::FormatWidth-1:0] format, source_format;
  logic [Slots*fpu_pkg::RoundingWidth-1:0] rounding;
  logic [Slots*fpu_pkg::VariantWidth-1:0] variant;
  logic [Slots*DataWidth-1:0] a, b, c;
  logic [Slots*Number-1:0] rd, rs3;
  logic [$bits(fcsr_o)-1:0] csr_value;
  (* mem2reg *) logic [Flen-1:0] store_value[Slots];

  for (genvar s = 0; s < Slots; s++) begin : g_slot
    logic [31:0] instruction;
    assign instruction = issue_instruction_i[32*s+:32];
    assign {rd[Number*s+:Number], rs3[Number*s+:Number]} = {instruction[11:7], instruction[31:27]};
    assign read_register[3*Number*s+:3*Number] = {instruction[31:27], instruction[24:15]};
    assign numbers[4*Number*s+:4*Number] = {rd[Number*s+:Number], read_register[3*Number*s+:3*Number]};

    fpu_issue_slot #(Design) u_slot (
        .valid_i(issue_valid_i[s]),
        .instruction_i(instruction),
        .integer_values_i({issue_rs2_i[Xlen*s+:Xlen], issue_rs1_i[Xlen*s+:Xlen]}),
        .frm_i(fcsr_o[fpu_pkg::FlagsWidth+:fpu_pkg::RoundingWidth]),
        .csr_value_i(csr_value),
        .read_value_i(read_value[3*Flen*s+:3*Flen]),
        .illegal_o(illegal[s]),
        .is_load_o(is_load[s]),
        .is_store_o(is_store[s]),
        .is_csr_o(is_csr[s]),
        .is_divide_o(is_divide[s]),
        .accesses_flags_o(accesses_flags[s]),
        .is_fp_o(is_fp[4*s+:4]),
        .operation_o(operation[fpu_pkg::OperationWidth*s+:fpu_pkg::OperationWidth]),
        .format_o(format[fpu_pkg::FormatWidth*s+:fpu_pkg::FormatWidth]),
        .source_format_o(source_format[fpu_pkg::FormatWidth*s+:fpu_pkg::FormatWidth]),
        .rounding_o(rounding[fpu_pkg::RoundingWidth*s+:fpu_pkg::RoundingWidth]),
        .variant_o(variant[fpu_pkg::VariantWidth*s+:fpu_pkg::VariantWidth]),
        .operands_o({c[DataWidth*s+:DataWidth], b[DataWidth*s+:DataWidth], a[DataWidth*s+:DataWidth]}),
        .store_value_o(store_value[s]));
  end

  // Issue.

  logic [Slots-1:0] offer, cancel, cluster_ready, exits_early;
  logic [Slots*fpu_pkg::AddendWaitWidth-1:0] addend_wait;
  logic [Slots*fpu_pkg::CyclesWidth-1:0] usual_latency;
  logic [Slots*fpu_pkg::StallWidth-1:0] cluster_stall;
  logic cluster_busy;
  logic [Registers-1:0] quotients;

  fpu_scoreboard #(
      .Slots(Slots),
      .Bypass(Bypass),
      .AddendDelay(FmaAddendDelay),
      .AddendChainOnly(FmaAddendChainOnly),
      .ExactExit(DivExactExit),
      .EarlyExitLatency(DivEarlyExitLatency),
      .MaxLatency(longest_latency(fpu_pkg::UnitCount))
  ) u_scoreboard (
      .*,
      .valid_i(issue_valid_i),
      .illegal_i(illegal),
      .is_load_i(is_load),
      .is_store_i(is_store),
      .is_csr_i(is_csr),
      .is_divide_i(is_divide),
      .accesses_flags_i(accesses_flags),
      .is_fp_i(is_fp),
      .numbers_i(numbers),
      .offer_o(offer),
      .cancel_o(cancel),
      .addend_wait_o(addend_wait),
      .cluster_ready_i(cluster_ready),
      .exits_early_i(exits_early),
      .usual_latency_i(usual_latency),
      .cluster_stall_i(cluster_stall),
      .cluster_busy_i(cluster_busy),
      .quotients_i(quotients),
      .ready_o(issue_ready_o),
      .latency_o(issue_latency_o),
      .stall_o(issue_stall_o));

  assign issue_illegal_o = issue_ready_o & illegal;
  assign accepted = issue_ready_o & ~illegal;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      store_valid_o <= 1'b0;
      store_value_o <= '0;
    end else if (advance_i) begin
      store_valid_o <= (accepted & is_store) != '0;
      for (int s = 0; s < Slots; s++) if (accepted[s] && is_store[s]) store_value_o <= store_value[s];
    end
  end

  // Execution.

  logic [WritePorts*Number-1:0] result_number;
  logic [WritePorts-1:0] result_is_fp, unused_mask;

  fpu_cluster #(.Design(Design), .Ports(Slots)) u_cluster (
      .*,
      .enable_i(result_ready_i || !store_valid_o),
      .flush_i(1'b0),
      .issue_valid_i(offer),
      .issue_operation_i(operation),
      .issue_format_i(format),
      .issue_source_format_i(source_format),
      .issue_rounding_i(rounding),
      .issue_variant_i(variant),
      .issue_a_i(a),
      .issue_b_i(b),
      .issue_c_i(c),
      .issue_tag_i(rd),
      .issue_mask_i({Slots{1'b1}}),
      .issue_addend_wait_i(addend_wait),
      .issue_addend_tag_i(rs3),
      .issue_cancel_i(cancel),
      .issue_ready_o(cluster_ready),
      .issue_exits_early_o(exits_early),
      .issue_latency_o(usual_latency),
      .issue_stall_o(cluster_stall),
      .result_tag_o(result_number),
      .result_is_fp_o(result_is_fp),
      .result_mask_o(unused_mask),
      .busy_o(cluster_busy));

  // Write-back. Loads have a port of their own, after the cluster's.

  logic [WritePorts*Flen-1:0] write_value;
  logic [Flen-1:0] loaded_value;
  logic [fpu_pkg::FlagsWidth-1:0] raised;

  for (genvar p = 0; p < WritePorts; p++) begin : g_port
    assign result_rd_o[(Number+1)*p+:Number+1] = {result_is_fp[p], result_number[Number*p+:Number]};
    assign write_value[Flen*p+:Flen] = result_value_o[DataWidth*p+:Flen];
  end
  assign loaded_value = load_value_i | Flen'(fpu_pkg::box(load_format_i));

  always_comb begin
    raised = '0;
    for (int p = 0; p < WritePorts; p++) raised = raised | result_flags_o[fpu_pkg::FlagsWidth*p+:fpu_pkg::FlagsWidth];
  end

  always_comb begin
    quotients = '0;
    for (int p = 0; p < WritePorts; p++) begin
      if (DivExactExit && p >= WritePorts - DivCount) begin
        quotients = quotients | Registers'(result_valid_o[p]) << result_number[Number*p+:Number];
      end
    end
  end

  fpu_register_file #(Flen, 3 * Slots, WritePorts + 1, Bypass) u_register_file (
      .*,
      .write_valid_i({load_valid_i, result_is_fp}),
      .write_register_i({load_rd_i, result_number}),
      .write_value_i({loaded_value, write_value}),
      .read_register_i(read_register),
      .read_value_o(read_value));

  fpu_fcsr u_fcsr (
      .*,
      .access_i((accepted & is_csr) != '0),
      .instruction_i(issue_instruction_i[31:0]),
      .rs1_i(issue_rs1_i[$bits(fcsr_o)-1:0]),
      .read_o(csr_value),
      .raised_i(raised));

`ifndef SYNTHESIS
  localparam logic [fpu_pkg::FormatCount-1:0] Moves = formats_of(32'(fpu_pkg::PathMisc));
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      assert ($onehot0(accepted & is_store)) else $error("two stores issued together");
      assert (!load_valid_i || (load_format_i < 4 && Moves[load_format_i])) else $error("a load of no known format");
    end
  end
`endif

endmodule
