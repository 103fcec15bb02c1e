`include "fpu_dont_care.svh"

// What issue must know of an FP register, read in a format that only the instruction tells.
module fpu_operand_class #(
    parameter int Flen = 64,
    parameter logic [fpu_pkg::FormatCount-1:0] Formats = 5'b00011,
    parameter bit FlushSubnormals = 0
) (
    input logic valid_i,  // boxed_o does not need it
    input logic [Flen-1:0] value_i,
    input logic [fpu_pkg::FormatWidth-1:0] format_i,
    input logic is_root_i,
    output logic boxed_o,
    output logic special_o,  // a divide or a square root has nothing to work out
    output logic subnormal_o
);

  assign boxed_o = &(value_i | ~(Flen'(fpu_pkg::box(format_i))));

  logic [Flen-1:0] sign_mask, exponent_mask, fraction_mask;
  logic tiny;

  always_comb begin
    `FPU_DONT_CARE({sign_mask, exponent_mask, fraction_mask, tiny, special_o, subnormal_o})
    if (valid_i) begin
      for (int f = 0; f < fpu_pkg::FormatCount; f++) begin
        if (Formats[f] && 32'(format_i) == f) begin
          sign_mask = Flen'(1) << (fpu_pkg::exp_width(f) + fpu_pkg::precision(f) - 1);
          fraction_mask = ~({Flen{1'b1}} << (fpu_pkg::precision(f) - 1));
          exponent_mask = ~({Flen{1'b1}} << fpu_pkg::exp_width(f)) << (fpu_pkg::precision(f) - 1);
        end
      end
      tiny = (value_i & exponent_mask) == '0;
      subnormal_o = !FlushSubnormals && boxed_o && tiny && (value_i & fraction_mask) != '0;
      special_o = !boxed_o || (tiny && !subnormal_o) || &(value_i | ~exponent_mask) ||
          (is_root_i && (value_i & sign_mask) != '0);
    end
  end

endmodule
