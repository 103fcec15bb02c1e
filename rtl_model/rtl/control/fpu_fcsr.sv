// The rounding mode and the accrued flags. An access takes effect as it issues.
module fpu_fcsr (
    input logic clk_i,
    input logic rst_ni,
    input logic advance_i,

    input logic access_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input logic [31:0] instruction_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input logic [7:0] rs1_i,
    output logic [7:0] read_o,

    input logic [fpu_pkg::FlagsWidth-1:0] raised_i,
    output logic [7:0] fcsr_o
);

  logic [2:0] frm_q;
  logic [4:0] fflags_q;
  assign fcsr_o = {frm_q, fflags_q};

  // The CSRs are numbered 1 for fflags, 2 for frm and 3 for both.
  logic has_flags, has_mode;
  assign {has_mode, has_flags} = instruction_i[21:20];
  assign read_o = has_flags ? {has_mode ? frm_q : 3'b000, fflags_q} : 8'(frm_q);

  logic [7:0] source, written;
  assign source = instruction_i[14] ? 8'(instruction_i[19:15]) : rs1_i;
  always_comb begin
    case (instruction_i[13:12])
      2'b01: written = source;
      2'b10: written = read_o | source;
      default: written = read_o & ~source;
    endcase
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      frm_q <= '0;
      fflags_q <= '0;
    end else if (advance_i) begin
      if (access_i && has_mode) frm_q <= has_flags ? written[7:5] : written[2:0];
      fflags_q <= access_i && has_flags ? written[4:0] : fflags_q | raised_i;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) assert (!(access_i && has_flags && raised_i != '0)) else $error("an access to the flags met a result");
  end
`endif

endmodule
