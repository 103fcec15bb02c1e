// Checks any unit that answers in order: it predicts a result as the operands go in, and compares as one comes out.
module scoreboard #(
    parameter string OPERATION = "f32_add",
    parameter int OPERAND_WIDTH = 32,
    parameter int RESULT_WIDTH = 32
) (
    input logic clk_i,
    input logic in_valid_i,
    input logic [OPERAND_WIDTH-1:0] a_i,
    input logic [OPERAND_WIDTH-1:0] b_i,
    input logic [OPERAND_WIDTH-1:0] c_i,
    input logic [2:0] rounding_i,
    input logic out_valid_i,
    input logic [RESULT_WIDTH-1:0] result_i,
    input logic [4:0] flags_i,
    output int checked_o
);
  import fpusim_pkg::*;

  typedef struct packed {
    logic [OPERAND_WIDTH-1:0] a, b, c;
    env_t env;
    result_t expected;
  } entry_t;

  chandle op;
  entry_t waiting[$];

  initial begin
    op = operation(OPERATION);
    checked_o = 0;
  end

  always @(posedge clk_i) begin
    if (in_valid_i) begin
      automatic env_t env = '0;
      env.rounding = rounding_e'({5'b0, rounding_i});
      waiting.push_back({a_i, b_i, c_i, env, evaluate(op, env, bits_t'(a_i), bits_t'(b_i), bits_t'(c_i))});
    end
    if (out_valid_i) begin
      automatic entry_t oldest;
      if (waiting.size() == 0) $fatal(1, "%s: a result that nobody asked for", OPERATION);
      oldest = waiting.pop_front();
      if ({bits_t'(result_i), flags_i} !== oldest.expected) begin
        $fatal(1, "%s %h %h %h in environment %h: got %h flags %b, expected %h flags %b", OPERATION, oldest.a, oldest.b,
               oldest.c, oldest.env, result_i, flags_i, oldest.expected.value[RESULT_WIDTH-1:0], oldest.expected.flags);
      end
      checked_o <= checked_o + 1;
    end
  end
endmodule
