// Generated from the tables in pipeline/design/ by scripts/generate-rtl.
// The parameters of fpu and of fpu_cluster. Latencies are for f32, f64, f16, f128 and bf16.

// Fused multiply-add units
parameter int FmaCount = 1,
// Cycles from an issue to the earliest issue that uses its result
parameter logic [fpu_pkg::ByFormatWidth-1:0] FmaLatency = fpu_pkg::by_format(6, 6, 6, 6, 6),
// Cycles from one issue to the next on one unit: 1 is fully pipelined
parameter logic [fpu_pkg::ByFormatWidth-1:0] FmaInterval = fpu_pkg::by_format(1, 1, 1, 1, 1),
// Cycles after its issue that a multiply-add's addend may be forwarded from a unit
parameter int FmaAddendDelay = 0,
// Only the result of another multiply-add is forwarded to a late addend
parameter bit FmaAddendChainOnly = 0,
// Separate adders; with none, a multiply-add unit adds
parameter int AddCount = 0,
// Cycles from an issue to the earliest issue that uses its result
parameter logic [fpu_pkg::ByFormatWidth-1:0] AddLatency = fpu_pkg::by_format(4, 4, 4, 4, 4),
// Cycles from one issue to the next on one unit: 1 is fully pipelined
parameter logic [fpu_pkg::ByFormatWidth-1:0] AddInterval = fpu_pkg::by_format(1, 1, 1, 1, 1),
// Separate multipliers; with none, a multiply-add unit multiplies
parameter int MulCount = 0,
// Cycles from an issue to the earliest issue that uses its result
parameter logic [fpu_pkg::ByFormatWidth-1:0] MulLatency = fpu_pkg::by_format(4, 4, 4, 4, 4),
// Cycles from one issue to the next on one unit: 1 is fully pipelined
parameter logic [fpu_pkg::ByFormatWidth-1:0] MulInterval = fpu_pkg::by_format(1, 1, 1, 1, 1),
// Units that convert, and round to an integral value
parameter int ConvertCount = 1,
// Cycles from an issue to the earliest issue that uses its result
parameter logic [fpu_pkg::ByFormatWidth-1:0] ConvertLatency = fpu_pkg::by_format(3, 3, 3, 3, 3),
// Cycles from one issue to the next on one unit: 1 is fully pipelined
parameter logic [fpu_pkg::ByFormatWidth-1:0] ConvertInterval = fpu_pkg::by_format(1, 1, 1, 1, 1),
// Units for compare, minimum, maximum, sign, class and move
parameter int MiscCount = 1,
// Cycles from an issue to the earliest issue that uses its result
parameter logic [fpu_pkg::ByFormatWidth-1:0] MiscLatency = fpu_pkg::by_format(1, 1, 1, 1, 1),
// Cycles from one issue to the next on one unit: 1 is fully pipelined
parameter logic [fpu_pkg::ByFormatWidth-1:0] MiscInterval = fpu_pkg::by_format(1, 1, 1, 1, 1),
// Separate units for minimum and maximum; with none, a misc unit does that work
parameter int MinmaxCount = 0,
// Cycles from an issue to the earliest issue that uses its result
parameter logic [fpu_pkg::ByFormatWidth-1:0] MinmaxLatency = fpu_pkg::by_format(2, 2, 2, 2, 2),
// Cycles from one issue to the next on one unit: 1 is fully pipelined
parameter logic [fpu_pkg::ByFormatWidth-1:0] MinmaxInterval = fpu_pkg::by_format(1, 1, 1, 1, 1),
// Separate units for all that writes an integer register; with none, convert and misc units do that work
parameter int ToIntCount = 0,
// Cycles from an issue to the earliest issue that uses its result
parameter logic [fpu_pkg::ByFormatWidth-1:0] ToIntLatency = fpu_pkg::by_format(2, 2, 2, 2, 2),
// Cycles from one issue to the next on one unit: 1 is fully pipelined
parameter logic [fpu_pkg::ByFormatWidth-1:0] ToIntInterval = fpu_pkg::by_format(1, 1, 1, 1, 1),
// Divide and square root units, which are not pipelined
parameter int DivCount = 1,
// Bits of a quotient or root found in a cycle
parameter int DivBitsPerCycle = 2,
// Latency of a divide or a square root; 0 is the least that div.bits_per_cycle allows
parameter logic [fpu_pkg::ByFormatWidth-1:0] DivLatency = fpu_pkg::by_format(0, 0, 0, 0, 0),
// Latency of a square root; 0 is that of a divide
parameter logic [fpu_pkg::ByFormatWidth-1:0] DivSqrtLatency = fpu_pkg::by_format(0, 0, 0, 0, 0),
// A zero, an infinity, a NaN or a negative radicand skips the recurrence
parameter bit DivEarlyExit = 1,
// Latency of a divide or a square root that exits early
parameter int DivEarlyExitLatency = 4,
// The recurrence stops at a zero remainder; each divider then takes a write port for itself
parameter bit DivExactExit = 0,
// Cycles before a divide ends that the next may issue
parameter int DivOverlap = 3,
// A result is forwarded while it is written; otherwise it is read a cycle later
parameter bit Bypass = 1,
// Operations that a bare cluster takes in a cycle; 0 is host.issue_width, but at most 2
parameter int IssuePorts = 0,
// Results that can be written in one cycle
parameter int WritePorts = 1,
// Cycles that arithmetic or a conversion on a subnormal operand is held at issue
parameter int SubnormalPenalty = 0,
// Subnormal operands and results become zeros, which changes what programs compute
parameter bit FlushSubnormals = 0,
parameter bit HasD = 1,
parameter bit HasQ = 0,
parameter bit HasZfh = 1,
parameter bit HasZfhmin = 1,
parameter bit HasZfa = 1,
parameter bit HasZfbfmin = 1,
// Width of the integer registers
parameter int Xlen = 64,
// Issue slots of the coprocessor: 1 or 2
/* verilator lint_off UNUSEDPARAM */
parameter int Lanes = 1,  // another name for Slots
/* verilator lint_on UNUSEDPARAM */
parameter int Slots = Lanes,

// All of those in one, which is how the modules inside are told.
parameter logic [fpu_pkg::DesignWidth-1:0] Design = {
  8'(Slots), 8'(Xlen), 8'(HasZfbfmin), 8'(HasZfa), 8'(HasZfhmin), 8'(HasZfh), 8'(HasQ), 8'(HasD), 8'(FlushSubnormals),
  8'(SubnormalPenalty), 8'(WritePorts), 8'(IssuePorts), 8'(Bypass), 8'(DivOverlap), 8'(DivExactExit),
  8'(DivEarlyExitLatency), 8'(DivEarlyExit), DivSqrtLatency, DivLatency, 8'(DivBitsPerCycle), 8'(DivCount),
  ToIntInterval, ToIntLatency, 8'(ToIntCount), MinmaxInterval, MinmaxLatency, 8'(MinmaxCount), MiscInterval,
  MiscLatency, 8'(MiscCount), ConvertInterval, ConvertLatency, 8'(ConvertCount), MulInterval, MulLatency,
  8'(MulCount), AddInterval, AddLatency, 8'(AddCount), 8'(FmaAddendChainOnly), 8'(FmaAddendDelay), FmaInterval,
  FmaLatency, 8'(FmaCount)
}
