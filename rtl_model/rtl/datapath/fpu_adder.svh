// After fpu_common.svh: the payloads of a separate adder.

// The frame, for precision P:   | carry | larger operand: P | 2 |  sticky
localparam int MagnitudeWidth = Precision + 3;

`include "fpu_unrounded.svh"

typedef struct packed {
  carried_t carried;
  logic sign;
  logic subtract;
  logic [ExpWidth-1:0] exponent;
  logic [ExpWidth-1:0] distance;
  logic [Precision-1:0] larger;
  logic [Precision-1:0] smaller;
} ordered_t;

typedef struct packed {
  carried_t carried;
  logic sign;
  logic subtract;
  logic [ExpWidth-1:0] exponent;
  logic [Precision-1:0] larger;
  logic [Precision+1:0] smaller;
  logic sticky;
} terms_t;
