// One cycle of a multiply-add's wait for its addend, which it takes from a write port in the last of them.
module late_addend (written_i, valid_i, in_i, out_o);
  parameter int ExpWidth = 11;
  parameter int Precision = 53;
  parameter int Flen = 64;
  parameter int WritePorts = 1;
  `include "common.svh"

  input logic [WritePorts*(6+Flen)-1:0] written_i;  // for each port, rd and the value
  input logic valid_i;
  input operands_t in_i;
  output operands_t out_o;

  logic [Flen-1:0] value;

  always_comb begin
    `DONT_CARE({value, out_o})
    if (valid_i) begin
      value = written_i[0+:Flen];
      for (int p = 1; p < WritePorts; p++) begin
        if (written_i[p*(6+Flen)+Flen+:6] == {1'b1, 5'(in_i.c)}) value = written_i[p*(6+Flen)+:Flen];
      end
      out_o = in_i;
      if (in_i.variant != '0) out_o.variant = in_i.variant - 1'b1;
      if (in_i.variant == 5'd1) begin
        out_o.c = value[Width-1:0];
        out_o.boxed = {&(value | Flen'({Width{1'b1}})), 2'(in_i.boxed)};
      end
    end
  end

  logic unused_first_rd;
  assign unused_first_rd = &written_i[Flen+:6];

endmodule
