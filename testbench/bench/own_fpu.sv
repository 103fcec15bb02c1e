// The default FPU as a unit that verify can drive. An operation's operands go to f1, f2 and f3 through the load port,
// one in each cycle, and it issues with the last of them. Its tag is its rd.
module own_fpu (
    input logic clk_i,
    input logic rst_ni,

    input  logic         valid_i,
    output logic         ready_o,
    input  logic [ 31:0] instruction_i,  // its rd and rm are replaced
    input  logic [  1:0] last_i,         // the number of its last operand, from 0
    input  logic [  2:0] rm_i,
    input  logic [  3:0] tag_i,
    input  logic [191:0] operands_i,

    output logic        valid_o,
    output logic [ 3:0] tag_o,
    output logic [ 4:0] flags_o,
    output logic [63:0] result_o
);
  logic [1:0] operand_q, unused_rd;
  logic unused_instruction;
  assign unused_instruction = ^instruction_i[14:7];

  always_ff @(posedge clk_i) begin
    if (!rst_ni || ready_o) operand_q <= 0;
    else if (valid_i && operand_q != last_i) operand_q <= operand_q + 1;
  end

  /* verilator lint_off PINMISSING */
  fpu u_fpu (
      .clk_i,
      .rst_ni,
      .issue_valid_i(valid_i && operand_q == last_i),
      .issue_fixed_time_i(1'b0),
      .issue_instruction_i({instruction_i[31:15], rm_i, 1'b1, tag_i, instruction_i[6:0]}),
      .issue_rs1_i(operands_i[63:0]),
      .issue_rs2_i('0),
      .issue_ready_o(ready_o),
      .load_valid_i(valid_i),
      .load_rd_i(5'(operand_q) + 5'd1),
      .load_format_i(3'd1),
      .load_value_i(operands_i[64*operand_q+:64]),
      .result_valid_o(valid_o),
      .result_rd_o({unused_rd, tag_o}),
      .result_flags_o(flags_o),
      .result_value_o(result_o),
      .result_ready_i(1'b1));
  /* verilator lint_on PINMISSING */
endmodule
