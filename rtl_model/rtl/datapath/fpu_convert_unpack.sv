// The first stage of a conversion to this format: reads an integer, or a number of another format, exactly.
module fpu_convert_unpack (valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter bit FlushSubnormals = 0;
  parameter int MagnitudeWidth = 64;  // that of the widest source
  parameter logic [fpu_pkg::FormatCount-1:0] Sources = 5'b00001;
  `include "fpu_common.svh"
  `include "fpu_unrounded.svh"

  localparam int LongWidth = MagnitudeWidth < 64 ? MagnitudeWidth : 64;

  // As operands_t, at the sources' width.
  typedef struct packed {
    tag_t tag;
    logic [fpu_pkg::RoundingWidth-1:0] rounding;
    logic [fpu_pkg::OperationWidth-1:0] operation;
    logic [fpu_pkg::VariantWidth-1:0] variant;
    logic [fpu_pkg::OperandCount-1:0] boxed;
    logic [MagnitudeWidth-1:0] a;
    logic [MagnitudeWidth-1:0] b;
    logic [MagnitudeWidth-1:0] c;
  } source_t;

  input logic valid_i;
  /* verilator lint_off UNUSEDSIGNAL */
  input source_t in_i;
  /* verilator lint_on UNUSEDSIGNAL */
  output unbounded_t out_o;

  // By source format: the sign, is_nan, is_infinite and is_signalling, then the exponent and the magnitude.
  (* mem2reg *) logic [4+RawExpWidth+MagnitudeWidth-1:0] from_float[fpu_pkg::FormatCount];

  for (genvar f = 0; f < fpu_pkg::FormatCount; f++) begin : g_source
    if (Sources[f]) begin : g_present
      localparam int E = fpu_pkg::exp_width(f);
      localparam int P = fpu_pkg::precision(f);
      logic sign, is_infinite, is_nan, is_signalling;
      logic [E-1:0] exponent;
      logic [P-1:0] significand;
      logic [1:0] unused_class;
      fpu_unpack_number #(E, P, FlushSubnormals) u_number (
          .valid_i,
          .word_i((E + P)'(in_i.a)),
          .boxed_i(in_i.boxed[0]),
          .number_o({sign, exponent, significand, unused_class, is_infinite, is_nan, is_signalling}));
      always_comb begin
        `FPU_DONT_CARE(from_float[f])
        if (valid_i) begin
          from_float[f] = {
            sign, is_nan, is_infinite, is_signalling,
            RawExpWidth'(exponent) + RawExpWidth'(Bias - (2 ** (E - 1) - 1)),
            significand, {(MagnitudeWidth - P) {1'b0}}
          };
        end
      end
    end else begin : g_absent
      always_comb from_float[f] = {(4 + RawExpWidth + MagnitudeWidth) {valid_i & 1'bx}};
    end
  end

  logic is_unsigned, is_long, negative;
  logic [LongWidth-1:0] absolute;

  always_comb begin
    `FPU_DONT_CARE({is_unsigned, is_long, negative, absolute, out_o})
    if (valid_i) begin
      out_o = '0;
      out_o.carried.tag = in_i.tag;
      out_o.carried.rounding = in_i.rounding;
      if (in_i.operation == fpu_pkg::OpFromInteger) begin
        {is_long, is_unsigned} = in_i.variant[1:0];
        negative = !is_unsigned && (is_long ? in_i.a[LongWidth-1] : in_i.a[31]);
        absolute = negative ? -(LongWidth'(in_i.a)) : LongWidth'(in_i.a);
        out_o.sign = negative;
        out_o.exponent = RawExpWidth'(Bias + MagnitudeWidth - 1);
        out_o.magnitude = is_long ? MagnitudeWidth'(absolute) : MagnitudeWidth'(absolute[31:0]);
      end else begin
        {negative, out_o.carried.is_nan, out_o.carried.is_infinite, out_o.carried.invalid, out_o.exponent,
         out_o.magnitude} = from_float[in_i.variant[2:0]];
        out_o.sign = negative;
        out_o.carried.special_sign = negative;
      end
    end
  end

endmodule
