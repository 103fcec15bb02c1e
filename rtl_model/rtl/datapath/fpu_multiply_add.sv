// Stage 3: finishes the multiplier tree with the addend as one more row, then adds. A long pipeline has a register
// between the two halves.
module fpu_multiply_add (clk_i, rst_ni, advance_i, valid_i, in_i, valid_o, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter int InnerRegisters = 0;
  `include "fpu_common.svh"
  `include "fpu_multiply_add.svh"

  localparam int TotalWidth = MagnitudeWidth + 1;

  input logic clk_i, rst_ni, advance_i;
  input logic valid_i;
  input aligned_t in_i;
  output logic valid_o;
  output unrounded_t out_o;

  logic [RowWidth-1:0] partial_sum, partial_carry, product_sum, product_carry;
  logic carry_to_come;
  logic [TotalWidth-1:0] x, y, z;
  compressed_t compressed_d, compressed;

  always_comb begin
    `FPU_DONT_CARE({partial_sum, partial_carry, product_sum, product_carry, carry_to_come})
    `FPU_DONT_CARE({x, y, z, compressed_d})
    if (valid_i) begin
      partial_sum = in_i.row0 ^ in_i.row1 ^ in_i.row2;
      partial_carry = RowWidth'({in_i.row0 & in_i.row1 | in_i.row2 & (in_i.row0 ^ in_i.row1), 1'b0});
      product_sum = partial_sum ^ in_i.row3 ^ partial_carry;
      product_carry = RowWidth'({partial_sum & in_i.row3 | partial_carry & (partial_sum ^ in_i.row3), 1'b0});
      // The rows' excess 1 shows in a top bit, or is still to come as a carry: then ones above will swallow it.
      carry_to_come = !product_sum[RowWidth-1] && !product_carry[RowWidth-1];
      x = {{(TotalWidth - RowWidth - 1) {carry_to_come}}, product_sum[RowWidth-2:0], 2'b00};
      y = TotalWidth'({product_carry[RowWidth-2:0], 2'b00});
      z = {1'b0, in_i.addend} ^ {TotalWidth{in_i.subtract}};

      compressed_d.carried = in_i.carried;
      compressed_d.product_sign = in_i.product_sign;
      compressed_d.subtract = in_i.subtract;
      compressed_d.exponent = in_i.exponent;
      compressed_d.sticky = in_i.sticky;
      compressed_d.sum = z ^ y ^ x;
      compressed_d.carry = TotalWidth'({z & y | x & (z ^ y), 1'b0});
    end
  end

  fpu_stage_register #($bits(compressed), InnerRegisters) after_compress (
      .*, .data_i(compressed_d), .data_o(compressed));

  logic negative, increment;
  logic [MagnitudeWidth-1:0] total, propagate, incremented_bits;

  always_comb begin
    `FPU_DONT_CARE({negative, increment, total, propagate, incremented_bits, out_o})
    if (valid_o) begin
      {negative, total} = compressed.sum + compressed.carry;
      // A difference is one too small. That is right if addend bits fell into sticky, and inverting undoes it too.
      increment = compressed.subtract && !compressed.sticky;
      // The total's trailing ones are those of the propagate bits, so the increment need not wait for the adder.
      propagate = MagnitudeWidth'(compressed.sum ^ compressed.carry);
      incremented_bits = propagate ^ (propagate + MagnitudeWidth'(increment));

      out_o.carried = compressed.carried;
      out_o.sign = compressed.product_sign ^ negative;
      out_o.exponent = compressed.exponent;
      out_o.magnitude = total ^ (incremented_bits | {MagnitudeWidth{negative}});
      out_o.sticky = compressed.sticky;
    end
  end

endmodule
