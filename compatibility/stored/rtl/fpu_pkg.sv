// What the FPU's modules share. Names and encodings are those of the C++ model.
package fpu_pkg;

  // The first four are the values of an instruction's fmt field.
  typedef enum logic [2:0] {F32, F64, F16, F128, Bf16} format_e;
  localparam int FormatCount = 5;

  function automatic int exp_width(input int format);
    case (format)
      1: exp_width = 11;
      2: exp_width = 5;
      3: exp_width = 15;
      default: exp_width = 8;
    endcase
  endfunction

  function automatic int precision(input int format);
    case (format)
      0: precision = 24;
      1: precision = 53;
      2: precision = 11;
      3: precision = 113;
      default: precision = 8;
    endcase
  endfunction

  // Ones above a value of the format.
  function automatic logic [127:0] box(input logic [2:0] format);
    case (format)
      fpu_pkg::F32: box = {{96{1'b1}}, 32'b0};
      fpu_pkg::F64: box = {{64{1'b1}}, 64'b0};
      fpu_pkg::F128: box = '0;
      default: box = {{112{1'b1}}, 16'b0};
    endcase
  endfunction

  typedef enum logic [2:0] {NearestEven, TowardZero, Down, Up, NearestAway} rounding_e;

  // Whether a magnitude is incremented. `guard` is the first bit dropped, and `sticky` the OR of the others.
  function automatic logic rounds_up(input logic [2:0] rounding, input logic sign, input logic last,
                                     input logic guard, input logic sticky);
    case (rounding)
      fpu_pkg::NearestEven: rounds_up = guard && (sticky || last);
      fpu_pkg::Down: rounds_up = sign && (guard || sticky);
      fpu_pkg::Up: rounds_up = !sign && (guard || sticky);
      fpu_pkg::NearestAway: rounds_up = guard;
      default: rounds_up = 1'b0;
    endcase
  endfunction

  typedef enum logic [5:0] {
    OpNone, OpLoad, OpStore,
    OpAdd, OpSubtract, OpMultiply, OpMultiplyAdd, OpMultiplySubtract, OpNegatedMultiplySubtract, OpNegatedMultiplyAdd,
    OpDivide, OpSquareRoot,
    OpFromFloat, OpFromInteger,
    OpToInteger, OpToIntegerModular, OpRoundToIntegral, OpRoundToIntegralExact,
    OpSignCopy, OpSignNegate, OpSignXor, OpMinimumNumber, OpMaximumNumber, OpMinimum, OpMaximum,
    OpEqual, OpLess, OpLessEqual, OpLessQuiet, OpLessEqualQuiet, OpClassify,
    OpMoveToInteger, OpMoveHighToInteger, OpMoveFromInteger, OpMovePairFromInteger, OpLoadImmediate
  } operation_e;

  typedef enum logic [2:0] {UnitFma, UnitAdd, UnitMul, UnitDiv, UnitConvert, UnitMisc, UnitNone} unit_e;
  localparam int UnitCount = 6;
  localparam int MaxCopies = 2;  // of one unit

  // The kinds of slice. The convert unit has two for each format, and any other unit one.
  typedef enum logic [2:0] {PathMultiplyAdd, PathDivide, PathToFloat, PathToInteger, PathMisc} path_e;
  localparam int PathCount = 5;

  // Why an instruction cannot issue. The gaps are the host's causes.
  typedef enum logic [3:0] {
    StallNone = 0,
    StallLoadUse = 2,
    StallFpDependency = 3,
    StallSubnormal = 5,
    StallWriteOrder = 6,
    StallFcsr = 7,
    StallDividerBusy = 8,
    StallUnitBusy = 9,
    StallWritePort = 10
  } stall_e;

  // A quotient may start with a zero, and rounding needs a guard bit.
  function automatic int recurrence_cycles(input int bits, input int bits_per_cycle);
    recurrence_cycles = (bits + 2 + bits_per_cycle - 1) / bits_per_cycle;
  endfunction
  // Beside the recurrence, a divide has a cycle to unpack, one to finish and denormalize, one to round and one to flag.
  localparam int DivideOverhead = 4;

  // Registers are numbered 0 to 31 for x and 32 to 63 for f. One that an instruction does not have is x0.
  typedef struct packed {
    logic illegal;
    logic is_csr;
    logic accesses_flags;
    logic [5:0] operation;
    logic [2:0] unit;
    logic [2:0] path;
    logic [2:0] format;
    logic [2:0] source_format;
    logic [2:0] rounding;
    logic [4:0] variant;
    logic [5:0] rd;
    logic [5:0] rs1;
    logic [5:0] rs2;
    logic [5:0] rs3;
  } decoded_t;
  localparam int DecodedWidth = 53;

  // Of a result's flags and register, beside its value.
  localparam int TagWidth = 8;
  localparam int FlagsWidth = 5;
  // Of the fields above the three operands at the head of a slice.
  localparam int HeaderWidth = 25;

endpackage
