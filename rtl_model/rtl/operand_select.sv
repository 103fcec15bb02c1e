// For one issue lane: picks the operands, and works out what their values do to the timing.
module operand_select #(
    parameter int Xlen = 64,
    parameter int Flen = 64,
    parameter int DataWidth = 64,
    parameter logic [fpu_pkg::FormatCount-1:0] Formats = 5'b00011,
    parameter bit FlushSubnormals = 0,
    parameter bit EarlyExit = 1,
    parameter bit SubnormalPenalty = 0
) (
    /* verilator lint_off UNUSEDSIGNAL */
    input fpu_pkg::decoded_t decoded_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input logic fixed_time_i,
    input logic [3*Flen-1:0] fp_values_i,
    input logic [2*Xlen-1:0] integer_values_i,
    input logic [7:0] csr_value_i,

    output logic [3*DataWidth-1:0] operands_o,  // a at the bottom; zero where the instruction has none
    output logic [2:0] boxed_o,
    output logic exits_early_o,
    output logic held_o
);

  logic [17:0] sources;
  assign sources = {decoded_i.rs3, decoded_i.rs2, decoded_i.rs1};

  logic may_exit, may_hold;
  assign may_exit = EarlyExit && !fixed_time_i && decoded_i.unit == fpu_pkg::UnitDiv;
  assign may_hold = SubnormalPenalty && !fixed_time_i && decoded_i.unit <= fpu_pkg::UnitConvert;

  logic [2:0] special, subnormal;
  assign exits_early_o = may_exit && special != '0;
  assign held_o = may_hold && subnormal != '0;

  for (genvar i = 0; i < 3; i++) begin : g_operand
    logic [5:0] source;
    logic [Flen-1:0] value;
    assign source = sources[6*i+:6];
    assign value = fp_values_i[Flen*i+:Flen];

    always_comb begin
      if (source[5]) operands_o[DataWidth*i+:DataWidth] = DataWidth'(value);
      else if (source != '0) operands_o[DataWidth*i+:DataWidth] = DataWidth'(integer_values_i[Xlen*(i%2)+:Xlen]);
      else operands_o[DataWidth*i+:DataWidth] = i == 0 && decoded_i.is_csr ? DataWidth'(csr_value_i) : '0;
    end

    logic [fpu_pkg::FormatCount-1:0] boxed_as, special_as, subnormal_as;
    for (genvar f = 0; f < fpu_pkg::FormatCount; f++) begin : g_format
      if (Formats[f]) begin : g_present
        localparam int E = fpu_pkg::exp_width(f);
        localparam int P = fpu_pkg::precision(f);
        logic selected, examined, sign, is_zero, is_subnormal, is_infinite, is_nan, unused_signalling;
        logic [E+P-1:0] unused_magnitude;
        assign selected = source[5] && decoded_i.source_format == 3'(f);
        assign examined = selected && (may_exit || may_hold);
        assign boxed_as[f] = selected && &(value | Flen'({(E + P) {1'b1}}));
        unpack_number #(E, P, FlushSubnormals) u_number (
            .valid_i(examined),
            .word_i(value[E+P-1:0]),
            .boxed_i(boxed_as[f]),
            .number_o({sign, unused_magnitude, is_zero, is_subnormal, is_infinite, is_nan, unused_signalling}));
        assign special_as[f] =
            examined && (is_zero || is_infinite || is_nan || (sign && decoded_i.operation == fpu_pkg::OpSquareRoot));
        assign subnormal_as[f] = examined && is_subnormal;
      end else begin : g_absent
        assign {boxed_as[f], special_as[f], subnormal_as[f]} = '0;
      end
    end
    assign boxed_o[i] = boxed_as != '0;
    assign special[i] = special_as != '0;
    assign subnormal[i] = subnormal_as != '0;
  end

endmodule
