// While a stage has nothing valid, what it computes does not matter:
//
//   always_comb begin
//     `FPU_DONT_CARE(out_o)
//     if (valid_i) out_o = ...;
//   end
//
// That costs no gates, and a simulator little time.
`ifndef FPU_DONT_CARE
`define FPU_DONT_CARE(target) target = 'x;
`endif
