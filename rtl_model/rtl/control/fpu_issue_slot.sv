`include "fpu_dont_care.svh"

// One issue slot of the coprocessor: decodes an instruction and gathers its operands.
module fpu_issue_slot #(
    parameter logic [fpu_pkg::DesignWidth-1:0] Design = '0,

    localparam int Xlen = fpu_pkg::xlen(Design),
    localparam int Flen = fpu_pkg::flen(Design),
    localparam int DataWidth = fpu_pkg::data_width(Design)
) (
    input logic valid_i,
    input logic [31:0] instruction_i,
    input logic [2*Xlen-1:0] integer_values_i,
    input logic [fpu_pkg::RoundingWidth-1:0] frm_i,
    input logic [7:0] csr_value_i,
    input logic [3*Flen-1:0] read_value_i,

    // For the scoreboard.
    output logic illegal_o,
    output logic is_load_o,
    output logic is_store_o,
    output logic is_csr_o,
    output logic is_divide_o,  // or a square root
    output logic accesses_flags_o,
    output logic [3:0] is_fp_o,  // rd, rs3, rs2 and rs1

    // For the cluster.
    output logic [fpu_pkg::OperationWidth-1:0] operation_o,
    output logic [fpu_pkg::FormatWidth-1:0] format_o,
    output logic [fpu_pkg::FormatWidth-1:0] source_format_o,
    output logic [fpu_pkg::RoundingWidth-1:0] rounding_o,
    output logic [fpu_pkg::VariantWidth-1:0] variant_o,
    output logic [3*DataWidth-1:0] operands_o,  // c, b and a; zero where the instruction has none

    output logic [Flen-1:0] store_value_o
);

  logic [1:0] reads_integer;
  fpu_decoder #(Design) u_decoder (.*, .reads_integer_o(reads_integer));
  assign is_load_o = operation_o == fpu_pkg::OpLoad;
  assign is_store_o = operation_o == fpu_pkg::OpStore;
  assign is_divide_o = operation_o == fpu_pkg::OpDivide || operation_o == fpu_pkg::OpSquareRoot;

  always_comb begin
    `FPU_DONT_CARE({operands_o, store_value_o})
    if (valid_i) begin
      operands_o = is_csr_o ? (3 * DataWidth)'(csr_value_i) : '0;
      for (int i = 0; i < 3; i++) begin
        if (is_fp_o[i]) operands_o[DataWidth*i+:Flen] = read_value_i[Flen*i+:Flen];
        else if (i < 2 && reads_integer[i%2]) operands_o[DataWidth*i+:Xlen] = integer_values_i[Xlen*(i%2)+:Xlen];
      end
      store_value_o = read_value_i[Flen+:Flen] & ~(Flen'(fpu_pkg::box(format_o)));
    end
  end

endmodule
