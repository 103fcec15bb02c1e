// Brings a quotient or a converted number into the exponent range that normalize takes, by shifting right.
module fpu_denormalize (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter int MagnitudeWidth = 64;
  `include "fpu_common.svh"
  `include "fpu_unrounded.svh"

  localparam int Furthest = Precision + 2;  // from there on, everything is sticky
  localparam int Highest = 2 ** (WideExpWidth - 1);  // from there on, everything overflows
  localparam int ShiftWidth = $clog2(Furthest + 1);

  input logic valid_i;
  input unbounded_t in_i;
  output unrounded_t out_o;

  logic [RawExpWidth-1:0] distance;
  logic [ShiftWidth-1:0] shift;
  logic [Furthest-1:0] dropped;

  always_comb begin
    `FPU_DONT_CARE({distance, shift, dropped, out_o})
    if (valid_i) begin
      distance = RawExpWidth'(1) - in_i.exponent;
      if (distance[RawExpWidth-1]) begin
        shift = '0;
        out_o.exponent = in_i.exponent >= RawExpWidth'(Highest) ? WideExpWidth'(Highest) : WideExpWidth'(in_i.exponent);
      end else begin
        shift = distance > RawExpWidth'(Furthest) ? ShiftWidth'(Furthest) : ShiftWidth'(distance);
        out_o.exponent = WideExpWidth'(1);
      end
      out_o.carried = in_i.carried;
      out_o.sign = in_i.sign;
      {out_o.magnitude, dropped} = {in_i.magnitude, {Furthest{1'b0}}} >> shift;
      out_o.sticky = in_i.sticky || dropped != '0;
    end
  end

endmodule
