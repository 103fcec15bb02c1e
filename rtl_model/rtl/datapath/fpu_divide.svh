// After fpu_common.svh, for a module with a BitsPerCycle: the state of a divide or a square root.

// The fraction bits: the digits that whole cycles may find, and one more for the position after the last.
localparam int FractionWidth = Precision + 6;
localparam int MagnitudeWidth = FractionWidth;
localparam int RemainderWidth = FractionWidth + 4;
// Where `position` ends.
/* verilator lint_off UNUSEDPARAM */
localparam int LastPosition = FractionWidth - 1 - fpu_pkg::recurrence_cycles(Precision, BitsPerCycle) * BitsPerCycle;
/* verilator lint_on UNUSEDPARAM */

`include "fpu_unrounded.svh"

typedef struct packed {
  carried_t carried;
  logic [RawExpWidth-1:0] exponent;
  logic is_root;
  logic is_zero;
  logic [Precision-1:0] divisor;
  logic [RemainderWidth-1:0] remainder_sum;  // two's complement, with FractionWidth fraction bits
  logic [RemainderWidth-1:0] remainder_carry;
  logic [FractionWidth:0] quotient;
  logic [FractionWidth:0] quotient_less;
  logic [FractionWidth-1:0] position;  // one-hot, of the next digit
  logic [6:0] pause;  // cycles still to idle after the last
} recurrence_t;
