// After fpu_common.svh, for a module with a MagnitudeWidth: a result on its way to normalize.

typedef struct packed {
  carried_t carried;
  logic sign;
  logic [RawExpWidth-1:0] exponent;  // signed: of the magnitude's top bit, with the result's bias
  logic [MagnitudeWidth-1:0] magnitude;
  logic sticky;
} unbounded_t;

typedef struct packed {
  carried_t carried;
  logic sign;
  logic [WideExpWidth-1:0] exponent;  // of the magnitude's top bit, at least 1
  logic [MagnitudeWidth-1:0] magnitude;
  logic sticky;
} unrounded_t;
