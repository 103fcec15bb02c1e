// One cycle of a multiply-add's wait for its addend, which it takes from a write port in the last of them.
module fpu_late_addend (written_i, valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter int Flen = 64;
  parameter int WritePorts = 1;
  `include "fpu_common.svh"

  localparam int Written = fpu_pkg::RegisterWidth + Flen;

  input logic [WritePorts*Written-1:0] written_i;  // for each port, rd and the value
  input logic valid_i;
  input operands_t in_i;
  output operands_t out_o;

  logic [Flen-1:0] value;

  always_comb begin
    `FPU_DONT_CARE({value, out_o})
    if (valid_i) begin
      value = written_i[0+:Flen];
      for (int p = 1; p < WritePorts; p++) begin
        if (written_i[p*Written+Flen+:fpu_pkg::RegisterWidth] == {1'b1, in_i.c[fpu_pkg::TagWidth-1:0]}) begin
          value = written_i[p*Written+:Flen];
        end
      end
      out_o = in_i;
      if (in_i.variant != '0) out_o.variant = in_i.variant - 1'b1;
      if (in_i.variant == 1) begin
        out_o.c = value[Width-1:0];
        out_o.boxed = {&(value | Flen'({Width{1'b1}})), 2'(in_i.boxed)};
      end
    end
  end

  logic unused_first_rd;
  assign unused_first_rd = &written_i[Flen+:fpu_pkg::RegisterWidth];

endmodule
