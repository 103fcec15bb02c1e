`include "dont_care.svh"

// One issue lane: decodes an instruction, gathers its operands, and works out how long it will take.
module issue_lane #(
    parameter int Xlen = 64,
    parameter int Flen = 64,
    parameter int DataWidth = 64,
    parameter bit HasZfa = 1,
    parameter logic [fpu_pkg::FormatCount-1:0] Computes = 5'b00011,
    parameter logic [fpu_pkg::FormatCount-1:0] Converts = 5'b00011,
    parameter logic [fpu_pkg::FormatCount-1:0] Moves = 5'b00011,
    parameter bit FlushSubnormals = 0,
    parameter bit EarlyExit = 1,
    parameter bit SubnormalPenalty = 0,
    // By unit: two bits; and a byte for each format.
    parameter logic [2*fpu_pkg::UnitCount-1:0] Copies = '0,
    parameter logic [40*fpu_pkg::UnitCount-1:0] Latencies = '0,
    parameter logic [40*fpu_pkg::UnitCount-1:0] Intervals = '0
) (
    input logic valid_i,
    input logic fixed_time_i,
    input logic [31:0] instruction_i,
    input logic [2*Xlen-1:0] integer_values_i,
    input logic [2:0] frm_i,
    input logic [7:0] csr_value_i,
    output logic [14:0] read_register_o,
    input logic [3*Flen-1:0] read_value_i,

    // To and from the scoreboard.
    output fpu_pkg::decoded_t decoded_o,
    output logic [7:0] latency_o,
    output logic [7:0] interval_o,
    output logic exits_early_o,
    output logic held_o,
    input logic ready_i,
    input logic [1:0] port_i,
    input logic [2:0] addend_wait_i,

    output logic illegal_o,
    output logic stores_o,
    output logic accesses_csr_o,
    output logic [3*DataWidth+6+fpu_pkg::HeaderWidth-1:0] request_o,  // c, b, a, path, format and header
    output logic [Flen-1:0] store_value_o
);

  decoder #(Xlen, HasZfa, Copies[3:2] != 0, Copies[5:4] != 0, Computes, Converts, Moves) u_decoder (.*);
  assign read_register_o = {instruction_i[31:27], instruction_i[24:15]};

  logic [17:0] sources;
  assign sources = {decoded_o.rs3, decoded_o.rs2, decoded_o.rs1};

  // The operands' values matter to the timing of few instructions.
  logic may_exit, may_hold;
  assign may_exit = EarlyExit && valid_i && !fixed_time_i && decoded_o.unit == fpu_pkg::UnitDiv;
  assign may_hold = SubnormalPenalty && valid_i && !fixed_time_i && decoded_o.unit <= fpu_pkg::UnitConvert;

  logic [2:0] is_fp, boxed, special, subnormal;
  assign is_fp = {sources[17], sources[11], sources[5]};
  for (genvar i = 0; i < 3; i++) begin : g_operand
    operand_class #(Flen, Converts | Moves, FlushSubnormals) u_class (
        .valid_i(may_hold || (may_exit && i < 2)),
        .value_i(read_value_i[Flen*i+:Flen]),
        .format_i(decoded_o.source_format),
        .is_root_i(decoded_o.operation == fpu_pkg::OpSquareRoot),
        .boxed_o(boxed[i]),
        .special_o(special[i]),
        .subnormal_o(subnormal[i]));
  end

  assign exits_early_o = may_exit && (is_fp[1:0] & special[1:0]) != '0;
  assign held_o = may_hold && (is_fp & subnormal) != '0;

  always_comb begin
    `DONT_CARE({latency_o, interval_o})
    if (valid_i) begin
      for (int u = 0; u < fpu_pkg::UnitCount; u++) begin
        if (decoded_o.unit == 3'(u)) begin
          latency_o = 8'(Latencies[40*u+:40] >> {decoded_o.format, 3'b000});
          interval_o = 8'(Intervals[40*u+:40] >> {decoded_o.format, 3'b000});
        end
      end
    end
  end

  logic accepted, unused_special;
  assign accepted = ready_i && !decoded_o.illegal;
  assign illegal_o = ready_i && decoded_o.illegal;
  assign stores_o = accepted && decoded_o.operation == fpu_pkg::OpStore;
  assign accesses_csr_o = accepted && decoded_o.is_csr;
  assign unused_special = special[2];

  // Zero where the instruction has none.
  logic [3*DataWidth-1:0] operands;

  always_comb begin
    `DONT_CARE({operands, request_o, store_value_o})
    if (ready_i) begin
      operands = decoded_o.is_csr ? (3 * DataWidth)'(csr_value_i) : '0;
      for (int i = 0; i < 3; i++) begin
        if (is_fp[i]) operands[DataWidth*i+:Flen] = read_value_i[Flen*i+:Flen];
        else if (i < 2 && sources[6*i+:5] != '0) operands[DataWidth*i+:Xlen] = integer_values_i[Xlen*(i%2)+:Xlen];
      end
      // A late addend's register stands in for its value.
      if (addend_wait_i != '0) operands[2*DataWidth+:DataWidth] = DataWidth'(sources[16:12]);
      request_o = {
        operands, decoded_o.path, decoded_o.format, port_i, decoded_o.rd, decoded_o.rounding, decoded_o.operation,
        decoded_o.variant | 5'(exits_early_o) | 5'(addend_wait_i), is_fp & boxed & {addend_wait_i == '0, 2'b11}
      };
      store_value_o = read_value_i[Flen+:Flen] & ~(Flen'(fpu_pkg::box(decoded_o.format)));
    end
  end

endmodule
