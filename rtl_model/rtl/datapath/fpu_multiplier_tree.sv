`include "fpu_dont_care.svh"

// The product a × b as four rows, which add up to it plus 2^(RowWidth - 1): radix-4 Booth rows in a Wallace tree.
module fpu_multiplier_tree #(
    parameter int Precision = 53,
    parameter int RowCount = 27,
    parameter int RowWidth = 109
) (
    input logic valid_i,
    input logic [Precision-1:0] a_i,
    input logic [Precision-1:0] b_i,
    output logic [RowWidth-1:0] row0_o,
    output logic [RowWidth-1:0] row1_o,
    output logic [RowWidth-1:0] row2_o,
    output logic [RowWidth-1:0] row3_o
);

  localparam int Adders = RowCount - 4;

  // A digit times a. Two bits on top stand for the sign extension; the first row has the 1 that completes it.
  function automatic logic [Precision+3:0] booth_row(input logic is_first, input logic [2:0] digit,
                                                     input logic [Precision-1:0] a);
    logic negative, once, twice;
    logic [Precision:0] multiple;
    logic [2:0] extension;
    negative = digit[2];
    once = digit[0] != digit[1];
    twice = !once && digit[1] != negative;
    multiple = {1'b0, a} & {(Precision + 1) {once}} | {a, 1'b0} & {(Precision + 1) {twice}};
    extension = is_first ? {!negative, negative, negative} : {2'b01, !negative};
    booth_row = {extension, multiple ^ {(Precision + 1) {negative}}};
  endfunction

  logic [2*RowCount:0] digits;

  // A queue: each adder takes three rows from the front and puts two at the back.
  (* mem2reg *) logic [RowWidth-1:0] rows[RowCount+2*Adders];
  logic [RowWidth-1:0] row, half_sum;

  always_comb begin
    `FPU_DONT_CARE({row0_o, row1_o, row2_o, row3_o, digits, row, half_sum})
    for (int i = 0; i < RowCount + 2 * Adders; i++) begin
      `FPU_DONT_CARE(rows[i])
    end
    if (valid_i) begin
      digits = (2 * RowCount + 1)'({b_i, 1'b0});
      rows[0] = RowWidth'(booth_row(1'b1, digits[2:0], a_i));
      for (int i = 1; i < RowCount; i++) begin
        // The 1 that completes a negation goes in the next row, whose low bits are free.
        row = '0;
        row[2*i-2+:Precision+6] = {booth_row(1'b0, digits[2*i+:3], a_i), 1'b0, digits[2*i]};
        rows[i] = row;
      end
      for (int i = 0; i < Adders; i++) begin
        half_sum = rows[3*i] ^ rows[3*i+1];
        rows[RowCount+2*i] = half_sum ^ rows[3*i+2];
        rows[RowCount+2*i+1] = RowWidth'({rows[3*i] & rows[3*i+1] | half_sum & rows[3*i+2], 1'b0});
      end
      row0_o = rows[3*Adders];
      row1_o = rows[3*Adders+1];
      row2_o = rows[3*Adders+2];
      row3_o = rows[3*Adders+3];
    end
  end

endmodule
