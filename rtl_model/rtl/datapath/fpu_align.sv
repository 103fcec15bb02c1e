// Stage 2: shifts the addend to its place beside the product, while the multiplier tree starts.
//
// The product never moves. An addend that belongs further left stays at the top of the frame: the two-bit gap keeps
// the product under a quarter of its last place, where only being non-zero matters, even to tininess. The two bits at
// the bottom are the guard bits of a product that a subnormal factor has cut to Precision bits.
module fpu_align (valid_i, in_i, product_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit EarlyProduct = 0;  // the tree has had a stage of its own
  `include "fpu_common.svh"
  `include "fpu_multiply_add.svh"

  localparam int ShiftWidth = $clog2(MagnitudeWidth + 1);

  input logic valid_i;
  /* verilator lint_off UNUSEDSIGNAL */
  input unpacked_t in_i;
  input logic [4*RowWidth-1:0] product_i;
  /* verilator lint_on UNUSEDSIGNAL */
  output aligned_t out_o;

  logic [RowWidth-1:0] row0, row1, row2, row3;
  if (EarlyProduct) begin : g_early_product
    assign {row0, row1, row2, row3} = product_i;
  end else begin : g_tree
    fpu_multiplier_tree #(Precision, RowCount, RowWidth) u_tree (
        .valid_i, .a_i(in_i.a), .b_i(in_i.b), .row0_o(row0), .row1_o(row1), .row2_o(row2), .row3_o(row3));
  end

  logic addend_leads;
  logic [WideExpWidth-1:0] distance;
  logic [ShiftWidth-1:0] shift;
  logic [Precision-1:0] dropped;

  always_comb begin
    `FPU_DONT_CARE({addend_leads, distance, shift, dropped, out_o})
    if (valid_i) begin
      distance = in_i.frame_exponent - WideExpWidth'(in_i.addend_exponent);
      addend_leads = distance[WideExpWidth-1];
      if (addend_leads) shift = '0;
      else if (distance > WideExpWidth'(MagnitudeWidth)) shift = ShiftWidth'(MagnitudeWidth);
      else shift = ShiftWidth'(distance);

      out_o.carried = in_i.carried;
      out_o.product_sign = in_i.product_sign;
      out_o.subtract = in_i.subtract;
      out_o.exponent = addend_leads ? WideExpWidth'(in_i.addend_exponent) : in_i.frame_exponent;
      {out_o.addend, dropped} = {in_i.c, {MagnitudeWidth{1'b0}}} >> shift;
      out_o.sticky = |dropped;
      out_o.row0 = row0;
      out_o.row1 = row1;
      out_o.row2 = row2;
      out_o.row3 = row3;
    end
  end

endmodule
