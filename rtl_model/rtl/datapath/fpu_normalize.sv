// Stage 4, for every unit that rounds: moves the leading one to the top, but never takes the exponent below 1, which
// leaves a subnormal result in its place. A long pipeline has a register between the count and the shift.
module fpu_normalize (clk_i, rst_ni, advance_i, valid_i, in_i, valid_o, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter int MagnitudeWidth = 163;
  parameter int MaxShift = MagnitudeWidth - 1;  // the most leading zeros that a non-zero magnitude can have
  parameter int InnerRegisters = 0;
  `include "fpu_common.svh"
  `include "fpu_unrounded.svh"

  localparam int DistanceWidth = $clog2(MaxShift + 1);

  input logic clk_i, rst_ni, advance_i;
  input logic valid_i;
  input unrounded_t in_i;
  output logic valid_o;
  output normalized_t out_o;

  // A one planted where the exponent would reach 1 stops the count there, with no comparison after it.
  logic [MaxShift:0] window;
  always_comb begin
    `FPU_DONT_CARE(window)
    if (valid_i) begin
      window = (MaxShift + 1)'(in_i.magnitude >> (MagnitudeWidth - MaxShift - 1));
      window = window | (MaxShift + 1)'({1'b1, {(MaxShift + 1) {1'b0}}} >> in_i.exponent);
    end
  end

  logic [DistanceWidth-1:0] distance_d, distance;
  unrounded_t value;
  fpu_leading_zeros #(MaxShift + 1) u_count (.valid_i, .value_i(window), .count_o(distance_d));
  fpu_stage_register #($bits(value) + DistanceWidth, InnerRegisters) after_count (
      .*, .data_i({in_i, distance_d}), .data_o({value, distance}));

  logic [MagnitudeWidth-1:0] shifted;
  logic [MagnitudeWidth-Precision-3:0] dropped;

  always_comb begin
    `FPU_DONT_CARE({shifted, dropped, out_o})
    if (valid_o) begin
      // The longest step comes first, since the count's top bit is the first to settle.
      shifted = value.magnitude;
      for (int b = DistanceWidth - 1; b >= 0; b--) if (distance[b]) shifted = shifted << 2 ** b;
      out_o.carried = value.carried;
      out_o.sign = value.sign;
      out_o.exponent = value.exponent - WideExpWidth'(distance);
      {out_o.significand, out_o.guard, out_o.round, dropped} = shifted;
      out_o.sticky = value.sticky || dropped != '0;
    end
  end

endmodule
