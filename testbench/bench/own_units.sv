// Every unit of the default FPU, with operands on pins in place of its register file, so that one operation can enter
// in each cycle. That is the hardest case for verify's speed.
module own_units (
    input logic clk_i,
    input logic rst_ni,

    input  logic         valid_i,
    output logic         ready_o,
    input  logic [ 31:0] instruction_i,  // its rd and rm are replaced
    input  logic [  2:0] rm_i,
    input  logic [  3:0] tag_i,
    input  logic [191:0] operands_i,

    output logic        valid_o,
    output logic [ 3:0] tag_o,
    output logic [ 4:0] flags_o,
    output logic [63:0] result_o
);
  localparam logic [4:0] Computes = 5'b00111, Converts = 5'b10111;

  function automatic logic [7:0] latency_of(input logic [2:0] unit, input int format);
    case (unit)
      fpu_pkg::UnitFma: return 6;
      fpu_pkg::UnitDiv: return 8'(fpu_pkg::recurrence_cycles(fpu_pkg::precision(format), 2) + fpu_pkg::DivideOverhead);
      fpu_pkg::UnitConvert: return 3;
      default: return 1;
    endcase
  endfunction

  fpu_pkg::decoded_t decoded;
  logic [191:0] operands;
  logic [2:0] boxed;
  logic unused_exit, unused_held, unused_rd;
  logic [1:0] unused_rd_kind;

  decoder #(64, 1, 0, 0, Computes, Converts, Computes) u_decoder (
      .instruction_i({instruction_i[31:15], rm_i, 1'b1, tag_i, instruction_i[6:0]}), .frm_i('0), .decoded_o(decoded));
  operand_select #(64, 64, 64, Converts) u_operands (
      .decoded_i(decoded), .fixed_time_i(1'b1), .fp_values_i(operands_i), .integer_values_i(operands_i[127:0]),
      .csr_value_i('0), .operands_o(operands), .boxed_o(boxed), .exits_early_o(unused_exit), .held_o(unused_held));
  assign unused_rd = ^{instruction_i[14:7], decoded};

  // Bit N of booked_q says that a result is due in N cycles.
  logic [63:0] booked_q, dividing_q, slot;
  assign slot = 64'd1 << latency_of(decoded.unit, 32'(decoded.format));
  assign ready_o = (booked_q & slot) == 0 && !(decoded.unit == fpu_pkg::UnitDiv && dividing_q != 0);

  always_ff @(posedge clk_i) begin
    booked_q <= rst_ni ? (booked_q | (valid_i && ready_o ? slot : '0)) >> 1 : '0;
    dividing_q <= rst_ni ? (valid_i && ready_o && decoded.unit == fpu_pkg::UnitDiv ? slot : dividing_q) >> 1 : '0;
  end

  logic [75:0] results[4];
  for (genvar i = 0; i < 4; i++) begin : g_unit
    localparam logic [2:0] Unit = i == 0 ? fpu_pkg::UnitFma : 3'(i + 2);
    localparam logic [39:0] Latency = {
      latency_of(Unit, 4), latency_of(Unit, 3), latency_of(Unit, 2), latency_of(Unit, 1), latency_of(Unit, 0)
    };
    unit #(.Unit(Unit), .Latency(Latency), .Computes(Computes), .Converts(Converts), .Moves(Computes)) u_unit (
        .clk_i, .rst_ni, .advance_i(1'b1), .start_i(valid_i && ready_o && decoded.unit == Unit),
        .path_i(decoded.path), .format_i(decoded.format),
        .header_i({2'b00, decoded.rd, decoded.rounding, decoded.operation, decoded.variant, boxed}),
        .a_i(operands[63:0]), .b_i(operands[127:64]), .c_i(operands[191:128]), .results_o(results[i]));
  end
  assign {valid_o, unused_rd_kind, tag_o, flags_o, result_o} = results[0] | results[1] | results[2] | results[3];
endmodule
