// An approximate binary16 reciprocal square root, with no clock: a guess from a table of 32 entries, then one
// Newton-Raphson step. It reads a subnormal operand as zero.
module rsqrt (
    input  logic [15:0] a_i,
    output logic [15:0] result_o,
    output logic        invalid_o,
    output logic        divide_by_zero_o
);
  localparam logic [14:0] INFINITY = 15'h7c00, QUIET_NAN = 15'h7e00;

  // By the exponent's parity and four fraction bits: 1 / sqrt(x) in the middle of that range, as 0.8 fixed point.
  logic [7:0] guesses[32];
  for (genvar i = 0; i < 32; i++) begin : gen_guesses
    assign guesses[i] = 8'($rtoi(256.0 / $sqrt((i < 16 ? 2.0 : 1.0) * (1.0 + (i % 16 + 0.5) / 16.0)) + 0.5));
  end

  logic is_zero, is_nan;
  logic [11:0] x;  // 2.10: from 1 to 4, so that the exponent left over is even
  logic [7:0] y;  // 0.8
  logic [27:0] correction;  // 2.26: 3 - x * y * y
  logic [35:0] root;  // 1.35: y * correction / 2, from a little under a half to one
  logic [4:0] exponent;  // of a root between a half and one

  always_comb begin
    x = a_i[10] ? {2'b01, a_i[9:0]} : {1'b1, a_i[9:0], 1'b0};
    y = guesses[a_i[10:6]];
    correction = (28'd3 << 26) - 28'(x) * 28'(y) * 28'(y);
    root = 36'(y) * 36'(correction);
    if (root < 36'd1 << 34) root = 36'd1 << 34;
    exponent = 5'((6'd44 - 6'(a_i[14:10])) >> 1);
    // The root's leading one adds to the exponent field.
    result_o = {1'b0, exponent - 5'd1, 10'b0} + 16'((root + (36'd1 << 23)) >> 24);

    is_zero = a_i[14:10] == 0;
    is_nan = a_i[14:0] > INFINITY;
    divide_by_zero_o = is_zero;
    invalid_o = is_nan ? !a_i[9] : a_i[15] && !is_zero;
    if (a_i[14:0] == INFINITY) result_o = 0;
    if (is_zero) result_o = {a_i[15], INFINITY};
    if (is_nan || invalid_o) result_o = {1'b0, QUIET_NAN};
  end
endmodule
