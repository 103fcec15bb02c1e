// For a module with the parameters ExpWidth and Precision: the format, and what every slice shares.
// Yosys 0.23 has no type parameters, so payloads are declared in each module that handles them.

`include "fpu_dont_care.svh"

/* verilator lint_off UNUSEDPARAM */
localparam int Width = ExpWidth + Precision;
localparam int Bias = 2 ** (ExpWidth - 1) - 1;
// Holds a product's exponent with its sign, and that of a 128-bit integer.
localparam int WideExpWidth = (ExpWidth > 7 ? ExpWidth : 7) + 2;
// Signed. Holds any quotient's exponent, and any source's, in formats of up to 15 exponent bits.
localparam int RawExpWidth = 18;
// Of the result of a slice that writes either register file.
localparam int MixedWidth = Width > 64 ? Width : 64;
localparam logic [Width-2:0] Infinity = {{ExpWidth{1'b1}}, {(Precision - 1) {1'b0}}};
localparam logic [Width-1:0] CanonicalNan = {1'b0, {(ExpWidth + 1) {1'b1}}, {(Precision - 2) {1'b0}}};
/* verilator lint_on UNUSEDPARAM */

// Where a result goes: both are settled at issue.
typedef struct packed {
  logic [fpu_pkg::PortWidth-1:0] port;
  logic [fpu_pkg::RegisterWidth-1:0] rd;  // whether the result is a floating-point number, and the issuer's tag
} tag_t;

// The register at the head of a slice.
typedef struct packed {
  tag_t tag;
  logic [fpu_pkg::RoundingWidth-1:0] rounding;
  logic [fpu_pkg::OperationWidth-1:0] operation;
  // A conversion's source format or integer type; fli's index; 1 for a divide that exits early; or the cycles until an
  // addend is written, whose tag c then holds.
  logic [fpu_pkg::VariantWidth-1:0] variant;
  logic [fpu_pkg::OperandCount-1:0] boxed;  // bit 0 for a
  logic [Width-1:0] a;
  logic [Width-1:0] b;
  logic [Width-1:0] c;
} operands_t;

typedef struct packed {
  logic invalid;
  logic divide_by_zero;
  logic overflow;
  logic underflow;
  logic inexact;
} flags_t;

// A floating-point value is not yet boxed; an integer is sign-extended to 64 bits.
typedef struct packed {
  tag_t tag;
  flags_t flags;
  logic [Width-1:0] value;
} result_t;

typedef struct packed {
  tag_t tag;
  flags_t flags;
  logic [MixedWidth-1:0] value;
} mixed_result_t;

// What the first stage decides and the last stage needs.
typedef struct packed {
  tag_t tag;
  logic [fpu_pkg::RoundingWidth-1:0] rounding;
  logic is_nan;
  logic is_infinite;  // unless is_nan
  logic special_sign;  // of an infinite operand's result, or of an exact zero
  logic invalid;
  logic divide_by_zero;
} carried_t;

// One operand, taken apart.
typedef struct packed {
  logic sign;
  logic [ExpWidth-1:0] exponent;  // biased; 1 for a subnormal number or a zero
  logic [Precision-1:0] significand;
  logic is_zero;
  logic is_subnormal;
  logic is_infinite;
  logic is_nan;
  logic is_signalling;
} number_t;

typedef struct packed {
  carried_t carried;
  logic sign;
  logic [WideExpWidth-1:0] exponent;
  logic [Precision-1:0] significand;
  logic guard;
  logic round;  // kept apart from sticky for tininess, which rounds one place further right
  logic sticky;
} normalized_t;

typedef struct packed {
  carried_t carried;
  logic sign;
  logic [WideExpWidth-1:0] exponent;  // as encoded, 0 for a subnormal number, but with no upper limit
  logic [Precision-2:0] fraction;
  logic inexact;
  logic tiny;  // after rounding
} rounded_t;

typedef struct packed {
  tag_t tag;
  logic [fpu_pkg::OperationWidth-1:0] operation;
  logic [1:0] integer_type;  // bit 0: unsigned; bit 1: 64 bits
  logic is_nan;
  logic is_signalling;
  logic inexact;
  logic sign;
  logic [ExpWidth-1:0] exponent;
  logic [Precision-2:0] fraction;
} integral_t;
