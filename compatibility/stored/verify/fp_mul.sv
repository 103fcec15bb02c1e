// An IEEE 754 multiplier of any format, with RISC-V's rounding codes, flags and NaN. It has two stages, multiply and
// round, between valid/ready handshakes.
//
// Faults can be planted in it with defines: LOST_STICKY, EARLY_TININESS, LATE_MODE and DROP_ON_STALL.
module fp_mul #(
    parameter int EXP_WIDTH = 8,
    parameter int PRECISION = 24,  // with the hidden bit
    localparam int WIDTH = EXP_WIDTH + PRECISION
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic             in_valid_i,
    output logic             in_ready_o,
    input  logic [WIDTH-1:0] a_i,
    input  logic [WIDTH-1:0] b_i,
    input  logic [      2:0] rm_i,

    output logic             out_valid_o,
    input  logic             out_ready_i,
    output logic [WIDTH-1:0] result_o,
    output logic [      4:0] flags_o
);
  localparam int BIAS = 2 ** (EXP_WIDTH - 1) - 1;
  localparam int PRODUCT_WIDTH = 2 * PRECISION;
  localparam logic [WIDTH-2:0] INFINITY = {{EXP_WIDTH{1'b1}}, {(PRECISION - 1) {1'b0}}};
  localparam logic [WIDTH-2:0] QUIET_NAN = INFINITY | (WIDTH - 1)'(1) << (PRECISION - 2);
  localparam logic [2:0] RNE = 0, RDN = 2, RUP = 3, RMM = 4;

  typedef struct packed {
    logic is_zero, is_infinite, is_nan, signals;
    logic [EXP_WIDTH-1:0] exponent;  // biased; 1 for a subnormal
    logic [PRECISION-1:0] significand;
  } operand_t;

  typedef struct packed {
    logic sign, is_zero, is_infinite, is_nan, invalid;
    int exponent;  // biased, of the significand's top bit
    logic [PRODUCT_WIDTH-1:0] significand;
    logic [2:0] rm;
  } product_t;

  function automatic operand_t unpack(logic [WIDTH-2:0] magnitude);
    logic is_normal = magnitude[WIDTH-2-:EXP_WIDTH] != 0;
    unpack.is_zero = magnitude == 0;
    unpack.is_infinite = magnitude == INFINITY;
    unpack.is_nan = magnitude > INFINITY;
    unpack.signals = magnitude > INFINITY && magnitude < QUIET_NAN;
    unpack.exponent = is_normal ? magnitude[WIDTH-2-:EXP_WIDTH] : 1;
    unpack.significand = {is_normal, magnitude[PRECISION-2:0]};
  endfunction

  function automatic logic rounds_up(logic [2:0] mode, logic sign, logic odd, logic guard, logic sticky);
    case (mode)
      RNE: return guard && (sticky || odd);
      RMM: return guard;
      RDN: return sign && (guard || sticky);
      RUP: return !sign && (guard || sticky);
      default: return 0;
    endcase
  endfunction

  // Multiply.
  operand_t a, b;
  product_t product_d, product_q;

  always_comb begin
    a = unpack(a_i[WIDTH-2:0]);
    b = unpack(b_i[WIDTH-2:0]);
    product_d.sign = a_i[WIDTH-1] ^ b_i[WIDTH-1];
    product_d.is_zero = a.is_zero || b.is_zero;
    product_d.is_infinite = a.is_infinite || b.is_infinite;
    product_d.invalid = a.signals || b.signals || (product_d.is_zero && product_d.is_infinite);
    product_d.is_nan = a.is_nan || b.is_nan || product_d.invalid;
    product_d.exponent = int'(a.exponent) + int'(b.exponent) - BIAS + 1;
    product_d.significand = a.significand * b.significand;
    product_d.rm = rm_i;
    for (int shift = 2 ** ($clog2(PRODUCT_WIDTH) - 1); shift > 0; shift /= 2) begin
      if (product_d.significand >> (PRODUCT_WIDTH - shift) == 0) begin
        product_d.significand <<= shift;
        product_d.exponent -= shift;
      end
    end
  end

  // Round.
  logic [2:0] rm;
  logic [PRODUCT_WIDTH-1:0] full, aligned;  // PRECISION bits to keep, a guard bit, and the bits that make the sticky
  logic subnormal, guard, sticky, tiny, overflow;
  logic [WIDTH-2:0] magnitude;
  logic [WIDTH-1:0] result_d;
  logic [4:0] flags_d;
  int distance;

  always_comb begin
`ifdef LATE_MODE
    rm = in_valid_i ? rm_i : product_q.rm;
`else
    rm = product_q.rm;
`endif
    full = product_q.significand;
    subnormal = product_q.exponent < 1;
    distance = subnormal ? 1 - product_q.exponent : 0;
    aligned = full >> distance;
    guard = aligned[PRECISION-1];
    sticky = aligned[PRECISION-2:0] != 0;
`ifndef LOST_STICKY
    sticky |= aligned << distance != full;
`endif

    // A number that would round to the smallest normal, were the exponent unbounded, is not tiny.
    tiny = subnormal;
`ifndef EARLY_TININESS
    if (product_q.exponent == 0 && &full[PRODUCT_WIDTH-1-:PRECISION]) begin
      tiny = !rounds_up(rm, product_q.sign, 1, full[PRECISION-1], full[PRECISION-2:0] != 0);
    end
`endif

    // A carry out of the fraction raises the exponent, as it should.
    magnitude = {subnormal ? '0 : EXP_WIDTH'(product_q.exponent), aligned[PRODUCT_WIDTH-2:PRECISION]};
    magnitude += (WIDTH - 1)'(rounds_up(rm, product_q.sign, aligned[PRECISION], guard, sticky));
    overflow = product_q.exponent > 2 * BIAS || magnitude == INFINITY;
    if (overflow) magnitude = rounds_up(rm, product_q.sign, 1, 1, 1) ? INFINITY : INFINITY - 1;

    result_d = {product_q.sign, magnitude};
    flags_d = {2'b00, overflow, tiny && (guard || sticky), overflow || guard || sticky};
    if (product_q.is_nan || product_q.is_infinite || product_q.is_zero) begin
      result_d = product_q.is_nan ? {1'b0, QUIET_NAN} : {product_q.sign, product_q.is_zero ? '0 : INFINITY};
      flags_d = {product_q.invalid, 4'b0000};
    end
  end

  // A stage takes new work when it is empty, or when its own moves on.
  logic product_valid_q, round_ready;
  assign round_ready = out_ready_i || !out_valid_o;
`ifdef DROP_ON_STALL
  assign in_ready_o = round_ready || !product_valid_q || product_q.is_zero;
`else
  assign in_ready_o = round_ready || !product_valid_q;
`endif

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      product_valid_q <= 0;
      out_valid_o <= 0;
    end else begin
      if (in_ready_o) product_valid_q <= in_valid_i;
      if (round_ready) out_valid_o <= product_valid_q;
    end
  end

  always_ff @(posedge clk_i) begin
    if (in_ready_o) product_q <= product_d;
    if (round_ready) {result_o, flags_o} <= {result_d, flags_d};
  end
endmodule
