// Generated from the tables in pipeline/design/ by scripts/generate-rtl.
package fpu_pkg;
  /* verilator lint_off UNUSEDPARAM */

  // Tells a test bench what the pins promise. Revision 1 dropped load data that came while the FPU was frozen.
  localparam int PinsRevision = 2;

  // The first four are the values of an instruction's fmt field.
  localparam int FormatCount = 5;
  localparam int FormatWidth = 3;
  typedef enum logic [2:0] {
    F32, F64, F16, F128, Bf16
  } format_e;

  localparam int RoundingCount = 5;
  localparam int RoundingWidth = 3;
  typedef enum logic [2:0] {
    NearestEven, TowardZero, Down, Up, NearestAway
  } rounding_e;

  localparam int OperationCount = 36;
  localparam int OperationWidth = 6;
  typedef enum logic [5:0] {
    OpNone, OpLoad, OpStore, OpAdd, OpSubtract, OpMultiply, OpMultiplyAdd, OpMultiplySubtract,
    OpNegatedMultiplySubtract, OpNegatedMultiplyAdd, OpDivide, OpSquareRoot, OpFromFloat, OpFromInteger, OpToInteger,
    OpToIntegerModular, OpRoundToIntegral, OpRoundToIntegralExact, OpSignCopy, OpSignNegate, OpSignXor,
    OpMinimumNumber, OpMaximumNumber, OpMinimum, OpMaximum, OpEqual, OpLess, OpLessEqual, OpLessQuiet,
    OpLessEqualQuiet, OpClassify, OpMoveToInteger, OpMoveHighToInteger, OpMoveFromInteger, OpMovePairFromInteger,
    OpLoadImmediate
  } operation_e;

  localparam int UnitCount = 8;
  localparam int UnitWidth = 3;
  typedef enum logic [2:0] {
    UnitFma, UnitAdd, UnitMul, UnitDiv, UnitConvert, UnitMisc, UnitMinmax, UnitToInt
  } unit_e;

  // The kinds of slice.
  localparam int PathCount = 6;
  localparam int PathWidth = 3;
  typedef enum logic [2:0] {
    PathMultiplyAdd, PathDivide, PathToFloat, PathToInteger, PathMisc, PathAdd
  } path_e;

  // Why an instruction cannot issue.
  localparam int StallCount = 9;
  localparam int StallWidth = 4;
  typedef enum logic [3:0] {
    StallNone = 0, StallLoadUse = 2, StallFpDependency = 3, StallSubnormal = 5, StallWriteOrder = 6, StallFcsr = 7,
    StallDividerBusy = 8, StallUnitBusy = 9, StallWritePort = 10
  } stall_e;

  localparam int OperandCount = 3;
  localparam int PortWidth = 2;
  localparam int TagWidth = 5;
  localparam int RegisterWidth = 6;
  localparam int VariantWidth = 5;
  localparam int FlagsWidth = 5;
  localparam int AddendWaitWidth = 3;
  localparam int CyclesWidth = 8;
  // What issue tells a divider, in the variant.
  localparam int ExitsEarlyBit = 0;
  localparam int MayStopBit = 1;
  // Of the fields above the three operands at the head of a slice.
  localparam int HeaderWidth = PortWidth + RegisterWidth + RoundingWidth + OperationWidth + VariantWidth + OperandCount;
  // Of a number of cycles for each format, with F32's lowest.
  localparam int ByFormatWidth = FormatCount * CyclesWidth;

  function automatic int exp_width(input int format);
    case (format)
      0: exp_width = 8;
      1: exp_width = 11;
      2: exp_width = 5;
      3: exp_width = 15;
      4: exp_width = 8;
      default: exp_width = '0;
    endcase
  endfunction

  function automatic int precision(input int format);
    case (format)
      0: precision = 24;
      1: precision = 53;
      2: precision = 11;
      3: precision = 113;
      4: precision = 8;
      default: precision = '0;
    endcase
  endfunction

  // Ones above a value of the format.
  function automatic logic [127:0] box(input logic [fpu_pkg::FormatWidth-1:0] format);
    case (format)
      0: box = 128'hffffffffffffffffffffffff00000000;
      1: box = 128'hffffffffffffffff0000000000000000;
      2: box = 128'hffffffffffffffffffffffffffff0000;
      3: box = 128'h0;
      4: box = 128'hffffffffffffffffffffffffffff0000;
      default: box = '0;
    endcase
  endfunction

  function automatic logic [fpu_pkg::ByFormatWidth-1:0] by_format(
      input logic [fpu_pkg::CyclesWidth-1:0] f32, f64, f16, f128, bf16);
    by_format = {bf16, f128, f16, f64, f32};
  endfunction

  // Sets of operations, with a bit for each.
  localparam logic [2**OperationWidth-1:0] ReadsFpA = 64'h1ffffdff8;
  localparam logic [2**OperationWidth-1:0] ReadsFpB = 64'h3ffc07f8;
  localparam logic [2**OperationWidth-1:0] ReadsFpC = 64'h3c0;
  localparam logic [2**OperationWidth-1:0] GivesFp = 64'he01ff3ff8;
  localparam logic [2**OperationWidth-1:0] HasVariant = 64'h800006000;
  localparam logic [2**OperationWidth-1:0] MultiplyAddOperations = 64'h3f8;
  localparam logic [2**OperationWidth-1:0] DivideOperations = 64'hc00;
  localparam logic [2**OperationWidth-1:0] ToFloatOperations = 64'h3000;
  localparam logic [2**OperationWidth-1:0] ToIntegerOperations = 64'h3c000;
  localparam logic [2**OperationWidth-1:0] MiscOperations = 64'hffffc0000;

  // Those that a unit can compute, and those of them that go through its slices of one kind.
  function automatic logic [2**fpu_pkg::OperationWidth-1:0] unit_operations(input int unit);
    case (unit)
      0: unit_operations = 64'h3f8;
      1: unit_operations = 64'h18;
      2: unit_operations = 64'h20;
      3: unit_operations = 64'hc00;
      4: unit_operations = 64'h3f000;
      5: unit_operations = 64'hffffc0000;
      6: unit_operations = 64'h1e00000;
      7: unit_operations = 64'h1fe00c000;
      default: unit_operations = '0;
    endcase
  endfunction

  function automatic logic [2**fpu_pkg::OperationWidth-1:0] slice_operations(input int unit, input int path);
    case (unit * fpu_pkg::PathCount + path)
      0: slice_operations = 64'h3f8;
      11: slice_operations = 64'h18;
      12: slice_operations = 64'h20;
      19: slice_operations = 64'hc00;
      26: slice_operations = 64'h3000;
      27: slice_operations = 64'h3c000;
      34: slice_operations = 64'hffffc0000;
      40: slice_operations = 64'h1e00000;
      45: slice_operations = 64'hc000;
      46: slice_operations = 64'h1fe000000;
      default: slice_operations = '0;
    endcase
  endfunction

  // A design is all of its keys in one vector. These functions read it.
  localparam int DesignWidth = 864;
  /* verilator lint_off UNUSEDSIGNAL */
  function automatic int fma_count(input logic [fpu_pkg::DesignWidth-1:0] keys);
    fma_count = 32'(keys[0+:8]);
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] fma_latency(input logic [fpu_pkg::DesignWidth-1:0] keys);
    fma_latency = keys[8+:40];
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] fma_interval(input logic [fpu_pkg::DesignWidth-1:0] keys);
    fma_interval = keys[48+:40];
  endfunction
  function automatic int fma_addend_delay(input logic [fpu_pkg::DesignWidth-1:0] keys);
    fma_addend_delay = 32'(keys[88+:8]);
  endfunction
  function automatic bit fma_addend_chain_only(input logic [fpu_pkg::DesignWidth-1:0] keys);
    fma_addend_chain_only = keys[96];
  endfunction
  function automatic int add_count(input logic [fpu_pkg::DesignWidth-1:0] keys);
    add_count = 32'(keys[104+:8]);
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] add_latency(input logic [fpu_pkg::DesignWidth-1:0] keys);
    add_latency = keys[112+:40];
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] add_interval(input logic [fpu_pkg::DesignWidth-1:0] keys);
    add_interval = keys[152+:40];
  endfunction
  function automatic int mul_count(input logic [fpu_pkg::DesignWidth-1:0] keys);
    mul_count = 32'(keys[192+:8]);
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] mul_latency(input logic [fpu_pkg::DesignWidth-1:0] keys);
    mul_latency = keys[200+:40];
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] mul_interval(input logic [fpu_pkg::DesignWidth-1:0] keys);
    mul_interval = keys[240+:40];
  endfunction
  function automatic int convert_count(input logic [fpu_pkg::DesignWidth-1:0] keys);
    convert_count = 32'(keys[280+:8]);
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] convert_latency(input logic [fpu_pkg::DesignWidth-1:0] keys);
    convert_latency = keys[288+:40];
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] convert_interval(input logic [fpu_pkg::DesignWidth-1:0] keys);
    convert_interval = keys[328+:40];
  endfunction
  function automatic int misc_count(input logic [fpu_pkg::DesignWidth-1:0] keys);
    misc_count = 32'(keys[368+:8]);
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] misc_latency(input logic [fpu_pkg::DesignWidth-1:0] keys);
    misc_latency = keys[376+:40];
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] misc_interval(input logic [fpu_pkg::DesignWidth-1:0] keys);
    misc_interval = keys[416+:40];
  endfunction
  function automatic int minmax_count(input logic [fpu_pkg::DesignWidth-1:0] keys);
    minmax_count = 32'(keys[456+:8]);
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] minmax_latency(input logic [fpu_pkg::DesignWidth-1:0] keys);
    minmax_latency = keys[464+:40];
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] minmax_interval(input logic [fpu_pkg::DesignWidth-1:0] keys);
    minmax_interval = keys[504+:40];
  endfunction
  function automatic int to_int_count(input logic [fpu_pkg::DesignWidth-1:0] keys);
    to_int_count = 32'(keys[544+:8]);
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] to_int_latency(input logic [fpu_pkg::DesignWidth-1:0] keys);
    to_int_latency = keys[552+:40];
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] to_int_interval(input logic [fpu_pkg::DesignWidth-1:0] keys);
    to_int_interval = keys[592+:40];
  endfunction
  function automatic int div_count(input logic [fpu_pkg::DesignWidth-1:0] keys);
    div_count = 32'(keys[632+:8]);
  endfunction
  function automatic int div_bits_per_cycle(input logic [fpu_pkg::DesignWidth-1:0] keys);
    div_bits_per_cycle = 32'(keys[640+:8]);
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] div_latency(input logic [fpu_pkg::DesignWidth-1:0] keys);
    div_latency = keys[648+:40];
  endfunction
  function automatic logic [fpu_pkg::ByFormatWidth-1:0] div_sqrt_latency(input logic [fpu_pkg::DesignWidth-1:0] keys);
    div_sqrt_latency = keys[688+:40];
  endfunction
  function automatic bit div_early_exit(input logic [fpu_pkg::DesignWidth-1:0] keys);
    div_early_exit = keys[728];
  endfunction
  function automatic int div_early_exit_latency(input logic [fpu_pkg::DesignWidth-1:0] keys);
    div_early_exit_latency = 32'(keys[736+:8]);
  endfunction
  function automatic bit div_exact_exit(input logic [fpu_pkg::DesignWidth-1:0] keys);
    div_exact_exit = keys[744];
  endfunction
  function automatic int div_overlap(input logic [fpu_pkg::DesignWidth-1:0] keys);
    div_overlap = 32'(keys[752+:8]);
  endfunction
  function automatic bit bypass(input logic [fpu_pkg::DesignWidth-1:0] keys);
    bypass = keys[760];
  endfunction
  function automatic int issue_ports(input logic [fpu_pkg::DesignWidth-1:0] keys);
    issue_ports = 32'(keys[768+:8]);
  endfunction
  function automatic int write_ports(input logic [fpu_pkg::DesignWidth-1:0] keys);
    write_ports = 32'(keys[776+:8]);
  endfunction
  function automatic int subnormal_penalty(input logic [fpu_pkg::DesignWidth-1:0] keys);
    subnormal_penalty = 32'(keys[784+:8]);
  endfunction
  function automatic bit flush_subnormals(input logic [fpu_pkg::DesignWidth-1:0] keys);
    flush_subnormals = keys[792];
  endfunction
  function automatic bit has_d(input logic [fpu_pkg::DesignWidth-1:0] keys);
    has_d = keys[800];
  endfunction
  function automatic bit has_q(input logic [fpu_pkg::DesignWidth-1:0] keys);
    has_q = keys[808];
  endfunction
  function automatic bit has_zfh(input logic [fpu_pkg::DesignWidth-1:0] keys);
    has_zfh = keys[816];
  endfunction
  function automatic bit has_zfhmin(input logic [fpu_pkg::DesignWidth-1:0] keys);
    has_zfhmin = keys[824];
  endfunction
  function automatic bit has_zfa(input logic [fpu_pkg::DesignWidth-1:0] keys);
    has_zfa = keys[832];
  endfunction
  function automatic bit has_zfbfmin(input logic [fpu_pkg::DesignWidth-1:0] keys);
    has_zfbfmin = keys[840];
  endfunction
  function automatic int xlen(input logic [fpu_pkg::DesignWidth-1:0] keys);
    xlen = 32'(keys[848+:8]);
  endfunction
  function automatic int slots(input logic [fpu_pkg::DesignWidth-1:0] keys);
    slots = 32'(keys[856+:8]);
  endfunction

  function automatic int unit_count(
      input logic [fpu_pkg::DesignWidth-1:0] keys, input int unit);
    case (unit)
      0: unit_count = 32'(keys[0+:8]);
      1: unit_count = 32'(keys[104+:8]);
      2: unit_count = 32'(keys[192+:8]);
      3: unit_count = 32'(keys[632+:8]);
      4: unit_count = 32'(keys[280+:8]);
      5: unit_count = 32'(keys[368+:8]);
      6: unit_count = 32'(keys[456+:8]);
      7: unit_count = 32'(keys[544+:8]);
      default: unit_count = '0;
    endcase
  endfunction

  function automatic logic [fpu_pkg::ByFormatWidth-1:0] unit_latency(
      input logic [fpu_pkg::DesignWidth-1:0] keys, input int unit);
    case (unit)
      0: unit_latency = keys[8+:40];
      1: unit_latency = keys[112+:40];
      2: unit_latency = keys[200+:40];
      3: unit_latency = keys[648+:40];
      4: unit_latency = keys[288+:40];
      5: unit_latency = keys[376+:40];
      6: unit_latency = keys[464+:40];
      7: unit_latency = keys[552+:40];
      default: unit_latency = '0;
    endcase
  endfunction

  function automatic logic [fpu_pkg::ByFormatWidth-1:0] unit_interval(
      input logic [fpu_pkg::DesignWidth-1:0] keys, input int unit);
    case (unit)
      0: unit_interval = keys[48+:40];
      1: unit_interval = keys[152+:40];
      2: unit_interval = keys[240+:40];
      4: unit_interval = keys[328+:40];
      5: unit_interval = keys[416+:40];
      6: unit_interval = keys[504+:40];
      7: unit_interval = keys[592+:40];
      default: unit_interval = '0;
    endcase
  endfunction

  function automatic int flen(input logic [fpu_pkg::DesignWidth-1:0] keys);
    flen = fpu_pkg::has_q(keys) ? 128 : (fpu_pkg::has_d(keys) ? 64 : 32);
  endfunction
  function automatic int data_width(input logic [fpu_pkg::DesignWidth-1:0] keys);
    data_width = fpu_pkg::flen(keys) > fpu_pkg::xlen(keys) ? fpu_pkg::flen(keys) : fpu_pkg::xlen(keys);
  endfunction
  /* verilator lint_on UNUSEDSIGNAL */

  // The registers at each cut of a slice of this latency.
  function automatic int cut_unpack(input int latency);
    cut_unpack = latency >= 5 ? 1 : 0;
  endfunction
  function automatic int cut_align(input int latency);
    cut_align = latency >= 3 ? 1 : 0;
  endfunction
  function automatic int cut_compress(input int latency);
    cut_compress = latency >= 7 ? 1 : 0;
  endfunction
  function automatic int cut_sum(input int latency);
    cut_sum = latency >= 2 ? 1 : 0;
  endfunction
  function automatic int cut_count(input int latency);
    cut_count = latency >= 8 ? 1 : 0;
  endfunction
  function automatic int cut_normalize(input int latency);
    cut_normalize = latency >= 4 ? 1 : 0;
  endfunction
  function automatic int cut_round(input int latency);
    cut_round = latency >= 6 ? 1 : 0;
  endfunction
  function automatic int cut_flag(input int latency);
    cut_flag = latency >= 9 ? latency - 8 : 0;
  endfunction
  function automatic int cut_convert_unpack(input int latency);
    cut_convert_unpack = latency >= 4 ? 1 : 0;
  endfunction
  function automatic int cut_convert_denormalize(input int latency);
    cut_convert_denormalize = latency >= 2 ? 1 : 0;
  endfunction
  function automatic int cut_convert_normalize(input int latency);
    cut_convert_normalize = latency >= 3 ? 1 : 0;
  endfunction
  function automatic int cut_convert_round(input int latency);
    cut_convert_round = latency >= 5 ? 1 : 0;
  endfunction
  function automatic int cut_convert_flag(input int latency);
    cut_convert_flag = latency >= 6 ? latency - 5 : 0;
  endfunction
  function automatic int cut_integral(input int latency);
    cut_integral = latency >= 2 ? 1 : 0;
  endfunction
  function automatic int cut_to_integer(input int latency);
    cut_to_integer = latency >= 3 ? latency - 2 : 0;
  endfunction
  function automatic int cut_misc(input int latency);
    cut_misc = latency >= 2 ? latency - 1 : 0;
  endfunction

  // A divide's latency is these cycles and the overhead.
  function automatic int recurrence_cycles(input int bits, input int bits_per_cycle);
    recurrence_cycles = (bits + 2 + bits_per_cycle - 1) / bits_per_cycle;
  endfunction
  localparam int DivideOverhead = 4;

  /* verilator lint_on UNUSEDPARAM */
endpackage
