// After fpu_common.svh: the payloads of a multiply-add slice.

// The frame, for precision P:   | addend, unshifted: P | 2 | product: 2P | 2 |  sticky
localparam int MagnitudeWidth = 3 * Precision + 4;
// One row for each radix-4 Booth digit. They add up to the product plus 2^(RowWidth - 1).
localparam int RowCount = Precision / 2 + 1;
localparam int RowWidth = Precision + 2 * RowCount + 2;

`include "fpu_unrounded.svh"

typedef struct packed {
  carried_t carried;
  logic product_sign;
  logic subtract;
  logic [WideExpWidth-1:0] frame_exponent;  // signed: that of the frame's top bit, given the product
  logic [ExpWidth-1:0] addend_exponent;
  logic [Precision-1:0] a;
  logic [Precision-1:0] b;
  logic [Precision-1:0] c;
} unpacked_t;

typedef struct packed {
  carried_t carried;
  logic product_sign;
  logic subtract;
  logic [WideExpWidth-1:0] exponent;  // of the frame's top bit, at least 1
  logic [MagnitudeWidth-1:0] addend;
  logic sticky;
  logic [RowWidth-1:0] row0;
  logic [RowWidth-1:0] row1;
  logic [RowWidth-1:0] row2;
  logic [RowWidth-1:0] row3;
} aligned_t;

typedef struct packed {
  carried_t carried;
  logic product_sign;
  logic subtract;
  logic [WideExpWidth-1:0] exponent;
  logic sticky;
  // The frame and a sign bit: product + addend, or product - addend - 1.
  logic [MagnitudeWidth:0] sum;
  logic [MagnitudeWidth:0] carry;
} compressed_t;
