// While a stage has nothing valid, what it computes does not matter:
//
//   always_comb begin
//     `DONT_CARE(out_o)
//     if (valid_i) out_o = ...;
//   end
//
// That costs no gates. With FPU_IDLE_HOLDS, which is for simulators, it costs no time: the last value simply stays.
`ifndef DONT_CARE
`ifdef FPU_IDLE_HOLDS
`define DONT_CARE(target)
`else
`define DONT_CARE(target) target = 'x;
`endif
`endif
