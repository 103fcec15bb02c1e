// The unit under test: binary32 to bfloat16 as RISC-V's fcvt.bf16.s does it, in one cycle.
module narrow (
    input logic clk_i,
    input logic valid_i,
    input logic [31:0] a_i,
    input logic [2:0] rounding_i,
    input logic fault_i,  // breaks ties the wrong way, to show the scoreboard at work
    output logic valid_o,
    output logic [15:0] result_o,
    output logic [4:0] flags_o
);
  function automatic logic rounds_away(logic odd, logic half, logic sticky);
    case (rounding_i)
      3'd0: return half && (sticky || odd != fault_i);
      3'd1: return 1'b0;
      3'd2: return a_i[31] && (half || sticky);
      3'd3: return !a_i[31] && (half || sticky);
      default: return half;
    endcase
  endfunction

  logic nan, inexact, tiny;
  logic [15:0] rounded;
  always_comb begin
    nan = a_i[30:0] > 31'h7f800000;
    inexact = |a_i[15:0];
    rounded = a_i[31:16] + 16'(rounds_away(a_i[16], a_i[15], |a_i[14:0]));
    // After rounding with an unbounded exponent, which keeps one bit more just below the normal range.
    tiny = a_i[30:23] == 0 && !(&a_i[22:15] && rounds_away(1'b1, a_i[14], |a_i[13:0]));
  end

  always_ff @(posedge clk_i) begin
    valid_o  <= valid_i;
    result_o <= nan ? 16'h7fc0 : rounded;
    flags_o  <= nan ? {!a_i[22], 4'b0} : {2'b0, inexact && &rounded[14:7], inexact && tiny, inexact};
  end
endmodule
