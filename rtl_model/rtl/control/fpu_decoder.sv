`include "fpu_dont_care.svh"

// Decodes the FPU's instructions. Whatever the design lacks is illegal, and so is a reserved rounding mode.
module fpu_decoder #(
    parameter logic [fpu_pkg::DesignWidth-1:0] Design = '0
) (
    input logic valid_i,
    input logic [31:0] instruction_i,
    input logic [fpu_pkg::RoundingWidth-1:0] frm_i,

    output logic illegal_o,
    output logic is_csr_o,
    output logic accesses_flags_o,
    output logic [fpu_pkg::OperationWidth-1:0] operation_o,
    output logic [fpu_pkg::FormatWidth-1:0] format_o,
    output logic [fpu_pkg::FormatWidth-1:0] source_format_o,
    output logic [fpu_pkg::RoundingWidth-1:0] rounding_o,
    output logic [fpu_pkg::VariantWidth-1:0] variant_o,
    output logic [3:0] is_fp_o,  // rd, rs3, rs2 and rs1
    output logic [1:0] reads_integer_o  // rs2 and rs1, unless they are x0
);
  `include "fpu_units.svh"

  localparam int OperationWidth = fpu_pkg::OperationWidth;
  localparam int Xlen = fpu_pkg::xlen(Design);
  localparam bit HasZfa = fpu_pkg::has_zfa(Design);
  // The formats that have arithmetic, conversions to and from the others, and moves.
  localparam logic [fpu_pkg::FormatCount-1:0] Computes = formats_of(32'(fpu_pkg::PathMultiplyAdd));
  localparam logic [fpu_pkg::FormatCount-1:0] Converts = formats_of(32'(fpu_pkg::PathToFloat));
  localparam logic [fpu_pkg::FormatCount-1:0] Moves = formats_of(32'(fpu_pkg::PathMisc));

  localparam logic [6:0] OpcodeLoad = 7'b0000111, OpcodeStore = 7'b0100111, OpcodeSystem = 7'b1110011;
  localparam logic [6:0] OpcodeMadd = 7'b1000011, OpcodeMsub = 7'b1000111, OpcodeNmsub = 7'b1001011;
  localparam logic [6:0] OpcodeNmadd = 7'b1001111, OpcodeFp = 7'b1010011;
  localparam logic [4:0] FunctAdd = 5'b00000, FunctSub = 5'b00001, FunctMul = 5'b00010, FunctDiv = 5'b00011;
  localparam logic [4:0] FunctSign = 5'b00100, FunctMinMax = 5'b00101, FunctConvert = 5'b01000, FunctSqrt = 5'b01011;
  localparam logic [4:0] FunctCompare = 5'b10100, FunctMovePair = 5'b10110, FunctToInteger = 5'b11000;
  localparam logic [4:0] FunctFromInteger = 5'b11010, FunctMoveOut = 5'b11100, FunctMoveIn = 5'b11110;
  localparam logic [2:0] Dynamic = 3'd7;
  // The formats that fit an integer register, and the one that fills two.
  localparam logic [fpu_pkg::FormatCount-1:0] Fits =
      1 << fpu_pkg::F16 | 1 << fpu_pkg::F32 | (Xlen == 64 ? 1 << fpu_pkg::F64 : 0);
  localparam logic [fpu_pkg::FormatWidth-1:0] PairFormat = Xlen == 64 ? fpu_pkg::F128 : fpu_pkg::F64;

  logic [4:0] funct5, rs2, rs1, unused_rd;
  logic [fpu_pkg::FormatWidth-1:0] fmt;
  logic [2:0] rm;
  logic [6:0] opcode;
  assign {funct5, fmt[1:0], rs2, rs1, rm, unused_rd, opcode} = instruction_i;
  assign fmt[fpu_pkg::FormatWidth-1:2] = '0;

  logic [OperationWidth-1:0] operation;
  logic [fpu_pkg::FormatWidth-1:0] format, source_format;
  logic exists, is_csr;

  // The operation, and whether this design has it.
  always_comb begin
    `FPU_DONT_CARE({operation, format, source_format, exists, is_csr})
    if (valid_i) begin
      operation = fpu_pkg::OpNone;
      format = fmt;
      source_format = fmt;
      exists = Computes[fmt];
      is_csr = 1'b0;
      case (opcode)
        OpcodeLoad, OpcodeStore: begin
          operation = opcode == OpcodeLoad ? fpu_pkg::OpLoad : fpu_pkg::OpStore;
          case (rm)
            3'd1: format = fpu_pkg::F16;
            3'd2: format = fpu_pkg::F32;
            3'd3: format = fpu_pkg::F64;
            3'd4: format = fpu_pkg::F128;
            default: format = fpu_pkg::Bf16;  // which has no moves of its own
          endcase
          exists = Moves[format];
        end
        OpcodeMadd: operation = fpu_pkg::OpMultiplyAdd;
        OpcodeMsub: operation = fpu_pkg::OpMultiplySubtract;
        OpcodeNmsub: operation = fpu_pkg::OpNegatedMultiplySubtract;
        OpcodeNmadd: operation = fpu_pkg::OpNegatedMultiplyAdd;
        OpcodeSystem: begin
          // The old value reaches rd as a move would.
          operation = fpu_pkg::OpMoveToInteger;
          format = fpu_pkg::F32;
          source_format = fpu_pkg::F16;  // a CSR's value has no NaN box, and any narrow format says so
          is_csr = 1'b1;
          exists = rm[1:0] != 2'b00 && instruction_i[31:22] == '0 && rs2[1:0] != 2'b00;
        end
        OpcodeFp:
        case (funct5)
          FunctAdd: operation = fpu_pkg::OpAdd;
          FunctSub: operation = fpu_pkg::OpSubtract;
          FunctMul: operation = fpu_pkg::OpMultiply;
          FunctDiv: operation = fpu_pkg::OpDivide;
          FunctSqrt: if (rs2 == 0) operation = fpu_pkg::OpSquareRoot;
          FunctSign: if (rm < 3) operation = fpu_pkg::OpSignCopy + OperationWidth'(rm);
          FunctMinMax: if (rm < (HasZfa ? 4 : 2)) operation = fpu_pkg::OpMinimumNumber + OperationWidth'(rm);
          FunctCompare:
          case (rm)
            3'd0: operation = fpu_pkg::OpLessEqual;
            3'd1: operation = fpu_pkg::OpLess;
            3'd2: operation = fpu_pkg::OpEqual;
            3'd4: if (HasZfa) operation = fpu_pkg::OpLessEqualQuiet;
            3'd5: if (HasZfa) operation = fpu_pkg::OpLessQuiet;
            default: ;
          endcase
          FunctConvert:
          if (rs2 == 4 || rs2 == 5) begin
            if (HasZfa) operation = rs2[0] ? fpu_pkg::OpRoundToIntegralExact : fpu_pkg::OpRoundToIntegral;
          end else begin
            operation = fpu_pkg::OpFromFloat;
            if (rs2 == 8 && fmt == fpu_pkg::F16) {format, source_format} = {fpu_pkg::Bf16, fpu_pkg::F32};
            else if (rs2 == 6 && fmt == fpu_pkg::F32) source_format = fpu_pkg::Bf16;
            else if (rs2 < 4) source_format = rs2[2:0];
            exists = format != source_format && Converts[format] && Converts[source_format];
          end
          FunctToInteger:
          if (rs2 < (Xlen == 64 ? 4 : 2)) operation = fpu_pkg::OpToInteger;
          else if (HasZfa && rs2 == 8 && fmt == fpu_pkg::F64 && rm == fpu_pkg::TowardZero) begin
            operation = fpu_pkg::OpToIntegerModular;
          end
          FunctFromInteger: if (rs2 < (Xlen == 64 ? 4 : 2)) operation = fpu_pkg::OpFromInteger;
          FunctMoveOut, FunctMoveIn:
          if (rs2 == 0 && rm == 0) begin
            operation = funct5 == FunctMoveOut ? fpu_pkg::OpMoveToInteger : fpu_pkg::OpMoveFromInteger;
            exists = Moves[fmt] && Fits[fmt];
          end else if (funct5 == FunctMoveIn) begin
            if (HasZfa && rs2 == 1 && rm == 0) operation = fpu_pkg::OpLoadImmediate;
          end else if (rs2 == 0 && rm == 1) operation = fpu_pkg::OpClassify;
          else if (HasZfa && rs2 == 1 && rm == 0 && fmt == PairFormat) operation = fpu_pkg::OpMoveHighToInteger;
          FunctMovePair: if (HasZfa && rm == 0 && fmt == PairFormat) operation = fpu_pkg::OpMovePairFromInteger;
          default: ;
        endcase
        default: ;
      endcase
    end
  end

  // What it reads and writes.

  localparam logic [2**OperationWidth-1:0] A = fpu_pkg::ReadsFpA, B = fpu_pkg::ReadsFpB, C = fpu_pkg::ReadsFpC;
  localparam logic [2**OperationWidth-1:0] GivesFp = fpu_pkg::GivesFp;
  localparam logic [2**OperationWidth-1:0] Rounds = fpu_pkg::MultiplyAddOperations | fpu_pkg::DivideOperations |
      fpu_pkg::ToFloatOperations | fpu_pkg::ToIntegerOperations;

  assign {operation_o, format_o, source_format_o, is_csr_o} = {operation, format, source_format, is_csr};
  assign accesses_flags_o = is_csr && rs2[0];
  assign variant_o = operation == fpu_pkg::OpLoadImmediate ? rs1 : rs2;

  always_comb begin
    `FPU_DONT_CARE({rounding_o, illegal_o, is_fp_o, reads_integer_o})
    if (valid_i) begin
      rounding_o = '0;
      if (Rounds[operation]) rounding_o = rm == Dynamic ? frm_i : rm;
      illegal_o = operation == fpu_pkg::OpNone || !exists || rounding_o > fpu_pkg::NearestAway;

      is_fp_o = {GivesFp[operation], C[operation], B[operation], A[operation] && !is_csr};
      reads_integer_o = '0;
      case (operation)
        fpu_pkg::OpLoad: is_fp_o[3] = 1'b1;
        fpu_pkg::OpStore: is_fp_o[1] = 1'b1;
        fpu_pkg::OpFromInteger, fpu_pkg::OpMoveFromInteger: reads_integer_o[0] = rs1 != '0;
        fpu_pkg::OpMovePairFromInteger: reads_integer_o = {rs2 != '0, rs1 != '0};
        default: ;
      endcase
    end
  end

endmodule
