`include "dont_care.svh"

// Decodes the FPU's instructions. Whatever the design lacks is illegal, and so is a reserved rounding mode.
module decoder #(
    parameter int Xlen = 64,
    parameter bit HasZfa = 1,
    parameter bit HasAdder = 0,
    parameter bit HasMultiplier = 0,
    parameter logic [fpu_pkg::FormatCount-1:0] Computes = 5'b00011,
    parameter logic [fpu_pkg::FormatCount-1:0] Converts = 5'b00011,
    parameter logic [fpu_pkg::FormatCount-1:0] Moves = 5'b00011
) (
    input logic valid_i,
    input logic [31:0] instruction_i,
    input logic [2:0] frm_i,
    output fpu_pkg::decoded_t decoded_o
);

  localparam logic [6:0] OpcodeLoad = 7'b0000111, OpcodeStore = 7'b0100111, OpcodeSystem = 7'b1110011;
  localparam logic [6:0] OpcodeMadd = 7'b1000011, OpcodeMsub = 7'b1000111, OpcodeNmsub = 7'b1001011;
  localparam logic [6:0] OpcodeNmadd = 7'b1001111, OpcodeFp = 7'b1010011;
  localparam logic [4:0] FunctAdd = 5'b00000, FunctSub = 5'b00001, FunctMul = 5'b00010, FunctDiv = 5'b00011;
  localparam logic [4:0] FunctSign = 5'b00100, FunctMinMax = 5'b00101, FunctConvert = 5'b01000, FunctSqrt = 5'b01011;
  localparam logic [4:0] FunctCompare = 5'b10100, FunctMovePair = 5'b10110, FunctToInteger = 5'b11000;
  localparam logic [4:0] FunctFromInteger = 5'b11010, FunctMoveOut = 5'b11100, FunctMoveIn = 5'b11110;
  localparam logic [2:0] Dynamic = 3'd7;
  // The formats that fit an integer register, and the one that fills two.
  localparam logic [fpu_pkg::FormatCount-1:0] Fits = Xlen == 64 ? 5'b00111 : 5'b00101;
  localparam logic [2:0] PairFormat = Xlen == 64 ? 3'(fpu_pkg::F128) : 3'(fpu_pkg::F64);

  logic [4:0] funct5, rs2, rs1, rd;
  logic [2:0] fmt, rm;
  logic [6:0] opcode;
  assign {funct5, fmt[1:0], rs2, rs1, rm, rd, opcode} = instruction_i;
  assign fmt[2] = 1'b0;

  logic [5:0] operation;
  logic [2:0] format, source_format;
  logic exists, is_csr;

  // The operation, and whether this design has it.
  always_comb begin
    `DONT_CARE({operation, format, source_format, exists, is_csr})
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
          FunctSign: if (rm < 3) operation = fpu_pkg::OpSignCopy + 6'(rm);
          FunctMinMax: if (rm < (HasZfa ? 4 : 2)) operation = fpu_pkg::OpMinimumNumber + 6'(rm);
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

  // Where it goes, and what it reads and writes. The operations are listed unit by unit, so ranges serve.
  always_comb begin
    `DONT_CARE(decoded_o)
    if (valid_i) begin
      decoded_o = '0;
      decoded_o.operation = operation;
      decoded_o.format = format;
      decoded_o.source_format = source_format;
      decoded_o.is_csr = is_csr;
      decoded_o.accesses_flags = is_csr && rs2[0];
      if (operation >= fpu_pkg::OpAdd && operation <= fpu_pkg::OpRoundToIntegralExact) begin
        decoded_o.rounding = rm == Dynamic ? frm_i : rm;
      end
      decoded_o.illegal = operation == fpu_pkg::OpNone || !exists || decoded_o.rounding > fpu_pkg::NearestAway;

      decoded_o.path = fpu_pkg::PathMultiplyAdd;
      if (operation <= fpu_pkg::OpStore) decoded_o.unit = fpu_pkg::UnitNone;
      else if (operation <= fpu_pkg::OpSubtract && HasAdder) decoded_o.unit = fpu_pkg::UnitAdd;
      else if (operation == fpu_pkg::OpMultiply && HasMultiplier) decoded_o.unit = fpu_pkg::UnitMul;
      else if (operation <= fpu_pkg::OpNegatedMultiplyAdd) decoded_o.unit = fpu_pkg::UnitFma;
      else if (operation <= fpu_pkg::OpSquareRoot) begin
        {decoded_o.unit, decoded_o.path} = {fpu_pkg::UnitDiv, fpu_pkg::PathDivide};
      end else if (operation <= fpu_pkg::OpFromInteger) begin
        {decoded_o.unit, decoded_o.path} = {fpu_pkg::UnitConvert, fpu_pkg::PathToFloat};
      end else if (operation <= fpu_pkg::OpRoundToIntegralExact) begin
        {decoded_o.unit, decoded_o.path} = {fpu_pkg::UnitConvert, fpu_pkg::PathToInteger};
      end else {decoded_o.unit, decoded_o.path} = {fpu_pkg::UnitMisc, fpu_pkg::PathMisc};

      decoded_o.rd = {1'b1, rd};
      decoded_o.rs1 = {1'b1, rs1};
      case (operation)
        fpu_pkg::OpLoad: decoded_o.rs1 = '0;
        fpu_pkg::OpStore: {decoded_o.rd, decoded_o.rs1, decoded_o.rs2} = {12'b0, 1'b1, rs2};
        fpu_pkg::OpMultiplyAdd, fpu_pkg::OpMultiplySubtract, fpu_pkg::OpNegatedMultiplySubtract,
        fpu_pkg::OpNegatedMultiplyAdd: {decoded_o.rs2, decoded_o.rs3} = {1'b1, rs2, 1'b1, funct5};
        fpu_pkg::OpSquareRoot, fpu_pkg::OpRoundToIntegral, fpu_pkg::OpRoundToIntegralExact: ;
        fpu_pkg::OpFromFloat: decoded_o.variant = 5'(source_format);
        fpu_pkg::OpFromInteger: {decoded_o.rs1, decoded_o.variant} = {1'b0, rs1, rs2};
        fpu_pkg::OpToInteger: {decoded_o.rd, decoded_o.variant} = {1'b0, rd, rs2};
        fpu_pkg::OpToIntegerModular, fpu_pkg::OpClassify, fpu_pkg::OpMoveHighToInteger: decoded_o.rd = {1'b0, rd};
        fpu_pkg::OpMoveToInteger: {decoded_o.rd, decoded_o.rs1} = {1'b0, rd, is_csr ? 6'b0 : {1'b1, rs1}};
        fpu_pkg::OpEqual, fpu_pkg::OpLess, fpu_pkg::OpLessEqual, fpu_pkg::OpLessQuiet,
        fpu_pkg::OpLessEqualQuiet: {decoded_o.rd, decoded_o.rs2} = {1'b0, rd, 1'b1, rs2};
        fpu_pkg::OpMoveFromInteger: decoded_o.rs1 = {1'b0, rs1};
        fpu_pkg::OpMovePairFromInteger: {decoded_o.rs1, decoded_o.rs2} = {1'b0, rs1, 1'b0, rs2};
        fpu_pkg::OpLoadImmediate: {decoded_o.rs1, decoded_o.variant} = {6'b0, rs1};
        default: decoded_o.rs2 = {1'b1, rs2};
      endcase
    end
  end

endmodule
