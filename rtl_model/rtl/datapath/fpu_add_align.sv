// Stage 2 of a separate adder: shifts the smaller operand to its place.
module fpu_add_align (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  `include "fpu_common.svh"
  `include "fpu_adder.svh"

  localparam int Furthest = Precision + 2;  // from there on, everything is sticky
  localparam int ShiftWidth = $clog2(Furthest + 1);

  input logic valid_i;
  input ordered_t in_i;
  output terms_t out_o;

  logic [ShiftWidth-1:0] shift;
  logic [Precision-1:0] dropped;

  always_comb begin
    `FPU_DONT_CARE({shift, dropped, out_o})
    if (valid_i) begin
      shift = in_i.distance > ExpWidth'(Furthest) ? ShiftWidth'(Furthest) : ShiftWidth'(in_i.distance);
      out_o.carried = in_i.carried;
      out_o.sign = in_i.sign;
      out_o.subtract = in_i.subtract;
      out_o.exponent = in_i.exponent;
      out_o.larger = in_i.larger;
      {out_o.smaller, dropped} = {in_i.smaller, {Furthest{1'b0}}} >> shift;
      out_o.sticky = |dropped;
    end
  end

endmodule
