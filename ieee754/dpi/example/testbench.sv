// Sends every bfloat16, with each kind of remainder below it and in each mode, through the unit and the scoreboard.
module testbench;
  localparam int Count = 5 << 19;

  logic clk = 0;
  int sent;  // an int starts at 0
  int checked;
  logic in_valid, out_valid;
  logic [31:0] a;
  logic [2:0] rounding;
  logic [15:0] result;
  logic [4:0] flags;

  assign in_valid = sent < Count;
  assign a = {sent[17:0], 13'b0, sent[18]};
  assign rounding = sent[21:19];

  narrow unit (
      .clk_i(clk), .valid_i(in_valid), .a_i(a), .rounding_i(rounding), .fault_i($test$plusargs("fault") != 0),
      .valid_o(out_valid), .result_o(result), .flags_o(flags));

  scoreboard #(.OPERATION("f32_to_bf16"), .RESULT_WIDTH(16)) check (
      .clk_i(clk), .in_valid_i(in_valid), .a_i(a), .b_i('0), .c_i('0), .rounding_i(rounding),
      .out_valid_i(out_valid), .result_i(result), .flags_i(flags), .checked_o(checked));

  initial forever #1 clk = !clk;

  always @(posedge clk) begin
    sent <= sent + 1;
    if (sent == Count + 10) begin
      if (checked != Count) $fatal(1, "only %0d of %0d results came", checked, Count);
      $display("%0d results checked, 0 mismatches", checked);
      $finish;
    end
  end
endmodule
