// Shifts an integral value into an integer and checks its range, or hands it on as fround's result.
module fpu_to_integer (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  `include "fpu_common.svh"

  // The exponent at which the significand's last bit is bit 63 of the integer.
  localparam int Leftmost = Bias + Precision + 62;
  localparam int ShiftWidth = $clog2(Precision + 63);

  input logic valid_i;
  input integral_t in_i;
  output mixed_result_t out_o;

  logic is_unsigned, is_long, is_zero, is_finite, is_lowest, fits, invalid;
  logic [WideExpWidth-1:0] exponent, sign_exponent;  // the latter is that of the integer's top bit
  logic [ShiftWidth-1:0] shift;
  logic [63:0] value, highest;

  always_comb begin
    `FPU_DONT_CARE({is_unsigned, is_long, is_zero, is_finite, is_lowest, fits, invalid})
    `FPU_DONT_CARE({exponent, sign_exponent, shift, value, highest, out_o})
    if (valid_i) begin
      out_o.tag = in_i.tag;
      out_o.flags = '0;
      if (in_i.operation == fpu_pkg::OpRoundToIntegral || in_i.operation == fpu_pkg::OpRoundToIntegralExact) begin
        out_o.flags.invalid = in_i.is_signalling;
        out_o.flags.inexact = in_i.inexact && !in_i.is_nan && in_i.operation == fpu_pkg::OpRoundToIntegralExact;
        out_o.value = MixedWidth'({in_i.is_nan ? CanonicalNan : {in_i.sign, in_i.exponent, in_i.fraction}});
      end else begin
        {is_long, is_unsigned} = in_i.integer_type;
        exponent = WideExpWidth'(in_i.exponent);
        sign_exponent = is_long ? WideExpWidth'(Bias + 63) : WideExpWidth'(Bias + 31);
        is_zero = in_i.exponent == '0;
        is_finite = !(&in_i.exponent);
        is_lowest = in_i.sign && exponent == sign_exponent && in_i.fraction == '0;
        fits = is_unsigned ? is_zero || (!in_i.sign && exponent <= sign_exponent)
                           : exponent < sign_exponent || is_lowest;
        invalid = !is_finite || !fits;

        // The low 64 bits of the integer, however large it is.
        shift = ShiftWidth'(WideExpWidth'(Leftmost) - exponent);
        if (is_zero || !is_finite || exponent > WideExpWidth'(Leftmost)) value = '0;
        else value = 64'({1'b1, in_i.fraction, 63'b0} >> shift);
        if (in_i.sign) value = -value;
        highest = is_unsigned ? '1 : (is_long ? 64'h7fff_ffff_ffff_ffff : 64'h7fff_ffff);
        if (invalid && in_i.operation != fpu_pkg::OpToIntegerModular) begin
          value = in_i.sign && !in_i.is_nan ? ~highest : highest;
        end
        if (!is_long) value = {{32{value[31]}}, value[31:0]};

        out_o.flags.invalid = invalid;
        out_o.flags.inexact = in_i.inexact && !invalid;
        out_o.value = MixedWidth'(value);
      end
    end
  end

endmodule
