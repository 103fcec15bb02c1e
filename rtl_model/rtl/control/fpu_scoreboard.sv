// The hazards of the registers and of fcsr, oldest slot first. Those of units and result ports are the cluster's.
module fpu_scoreboard #(
    parameter int Slots = 1,
    parameter bit Bypass = 1,
    parameter int AddendDelay = 0,
    parameter bit AddendChainOnly = 0,
    parameter bit ExactExit = 0,
    parameter int EarlyExitLatency = 4,
    parameter int MaxLatency = 31,

    localparam int Cycles = fpu_pkg::CyclesWidth,
    localparam int Number = fpu_pkg::TagWidth  // the width of a register's number within its file
) (
    input logic clk_i,
    input logic rst_ni,
    input logic advance_i,

    input logic [Slots-1:0] valid_i,
    input logic [Slots-1:0] illegal_i,
    input logic [Slots-1:0] is_load_i,
    input logic [Slots-1:0] is_store_i,
    input logic [Slots-1:0] is_csr_i,
    input logic [Slots-1:0] is_divide_i,
    input logic [Slots-1:0] accesses_flags_i,
    // Of rd, rs3, rs2 and rs1. The numbers come straight from the instruction, so their look-up waits for no decoder.
    input logic [Slots*4-1:0] is_fp_i,
    input logic [Slots*4*Number-1:0] numbers_i,
    input logic load_valid_i,
    input logic [Number-1:0] load_rd_i,

    // To and from the cluster.
    output logic [Slots-1:0] offer_o,
    output logic [Slots-1:0] cancel_o,
    output logic [Slots*fpu_pkg::AddendWaitWidth-1:0] addend_wait_o,
    input logic [Slots-1:0] cluster_ready_i,
    input logic [Slots-1:0] exits_early_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input logic [Slots*Cycles-1:0] usual_latency_i,
    input logic [Slots*fpu_pkg::StallWidth-1:0] cluster_stall_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input logic cluster_busy_i,
    input logic [2**Number-1:0] quotients_i,  // with ExactExit: the registers that the dividers write in this cycle

    output logic [Slots-1:0] ready_o,
    output logic [Slots*Cycles-1:0] latency_o,  // 0 unless an instruction goes to a unit
    output logic [fpu_pkg::StallWidth-1:0] stall_o  // of slot 0
);

  localparam int CountWidth = $clog2(MaxLatency + 1);
  localparam int Registers = 2 ** Number;

  logic [Registers-1:0] loading_q;
  // The loads that have still not come by the end of this cycle.
  logic [Registers-1:0] outstanding;
  assign outstanding = loading_q & ~(Registers'(load_valid_i) << load_rd_i);

  // A divide that may stop has no countdown. Like a load, it is awaited until its result is seen.
  logic [Slots-1:0] may_stop;
  logic [Registers-1:0] dividing_q, undivided;
  assign may_stop = ExactExit ? is_divide_i : '0;
  assign undivided = ExactExit ? dividing_q & ~quotients_i : '0;

  // The registers whose last writer is a multiply-add.
  logic [Registers-1:0] fused_q;

  // What each slot books.
  logic [Slots-1:0] writes, loads;
  logic [Slots*Number-1:0] rd;

  // By register, a byte each: 1 in the cycle of a unit's write, more before it, 0 after it.
  logic [Registers*8-1:0] remaining;
  fpu_countdowns #(Registers, CountWidth, Slots) u_remaining (
      .*, .start_i(writes & ~may_stop), .index_i(rd), .count_i(latency_o), .counts_o(remaining));

  // An instruction is offered to the cluster once the operands that earlier cycles owe it are there.

  logic [Slots-1:0] uses_unit, load_use, dependency;
  logic [Slots*CountWidth-1:0] addend_pending;
  logic [Number-1:0] source;
  logic [CountWidth-1:0] pending;  // the cycles until the source is written, plus 1

  function automatic logic [CountWidth-1:0] slack_of(input int operand, input logic producer_is_fused);
    slack_of = operand == 2 && (!AddendChainOnly || producer_is_fused) ? CountWidth'(AddendDelay) : '0;
  endfunction

  always_comb begin
    for (int s = 0; s < Slots; s++) begin
      {load_use[s], dependency[s]} = '0;
      for (int i = 0; i < 3; i++) begin
        source = numbers_i[Number*(4*s+i)+:Number];
        pending = is_fp_i[4*s+i] ? remaining[{source, 3'b000}+:CountWidth] : '0;
        if (is_fp_i[4*s+i] && (Bypass ? outstanding[source] : loading_q[source])) load_use[s] = 1'b1;
        if (pending > slack_of(i, fused_q[source]) + CountWidth'(Bypass)) dependency[s] = 1'b1;
        if (ExactExit && is_fp_i[4*s+i] && (Bypass ? undivided[source] : dividing_q[source])) dependency[s] = 1'b1;
      end
      addend_pending[CountWidth*s+:CountWidth] = pending;
      uses_unit[s] = !is_load_i[s] && !is_store_i[s];
      offer_o[s] = valid_i[s] && !illegal_i[s] && uses_unit[s] && !load_use[s] && !dependency[s];
    end
  end

  // The other hazards need its latency, or what the older slot has done, and cancel the offer.

  logic [CountWidth-1:0] latency, least_latency, last_write, addend_wait;
  logic out_of_order, needs_older, waits_for_fcsr;
  logic [fpu_pkg::StallWidth-1:0] stall;
  logic [Registers-1:0] untimed;
  assign untimed = outstanding | undivided;
  // What the older slots of this cycle have done.
  logic blocked, older_writes, older_is_fused;
  logic [Number-1:0] older_rd;
  logic [CountWidth-1:0] older_latency;  // all ones if it is not known

  always_comb begin
    {blocked, older_writes, older_is_fused, older_rd, older_latency} = '0;
    stall_o = fpu_pkg::StallNone;

    for (int s = 0; s < Slots; s++) begin
      rd[Number*s+:Number] = numbers_i[Number*(4*s+3)+:Number];
      addend_wait = addend_pending[CountWidth*s+:CountWidth];
      if (addend_wait != '0) addend_wait = addend_wait - 1'b1;
      needs_older = 1'b0;
      for (int i = 0; i < 3; i++) begin
        if (older_writes && is_fp_i[4*s+i] && numbers_i[Number*(4*s+i)+:Number] == older_rd) begin
          if (older_latency > slack_of(i, older_is_fused)) needs_older = 1'b1;
          if (i == 2) addend_wait = older_latency;
        end
      end
      addend_wait_o[fpu_pkg::AddendWaitWidth*s+:fpu_pkg::AddendWaitWidth] = addend_wait[fpu_pkg::AddendWaitWidth-1:0];

      // The FPU does not know how long a load takes, so it assumes the least, and lets nothing overtake one.
      latency = uses_unit[s] ? usual_latency_i[Cycles*s+:CountWidth] : CountWidth'(1);
      last_write = remaining[{rd[Number*s+:Number], 3'b000}+:CountWidth];
      // An early exit is known last of all, from bypassed operands, so it only chooses between two finished answers.
      {least_latency, out_of_order} = '0;
      for (int early = 0; early < 2; early++) begin
        if (early == 0 || exits_early_i[s]) begin
          if (early == 1) latency = CountWidth'(EarlyExitLatency);
          least_latency = may_stop[s] ? CountWidth'(fpu_pkg::DivideOverhead) : latency;
          out_of_order = is_fp_i[4*s+3] && (untimed[rd[Number*s+:Number]] || last_write > least_latency ||
              (older_writes && rd[Number*s+:Number] == older_rd && older_latency >= least_latency));
        end
      end
      waits_for_fcsr = (accesses_flags_i[s] && cluster_busy_i) || (is_csr_i[s] && s > 0);

      stall = cluster_stall_i[fpu_pkg::StallWidth*s+:fpu_pkg::StallWidth];
      if (illegal_i[s]) stall = fpu_pkg::StallNone;
      else if (load_use[s]) stall = fpu_pkg::StallLoadUse;
      else if (dependency[s]) stall = fpu_pkg::StallFpDependency;
      else if (stall != fpu_pkg::StallSubnormal && out_of_order) stall = fpu_pkg::StallWriteOrder;
      else if (waits_for_fcsr) stall = fpu_pkg::StallFcsr;
      if (s == 0 && valid_i[s]) stall_o = stall;

      cancel_o[s] = blocked || needs_older || out_of_order || waits_for_fcsr;
      if (illegal_i[s]) ready_o[s] = !blocked;
      else ready_o[s] = !cancel_o[s] && (uses_unit[s] ? cluster_ready_i[s] : !load_use[s] && !dependency[s]);
      ready_o[s] = ready_o[s] && valid_i[s] && advance_i;

      latency_o[Cycles*s+:Cycles] = cluster_ready_i[s] && !cancel_o[s] ? Cycles'(latency) : '0;
      writes[s] = cluster_ready_i[s] && !cancel_o[s] && is_fp_i[4*s+3];
      loads[s] = ready_o[s] && !illegal_i[s] && is_load_i[s];

      // A younger slot must see what a CSR access does to frm, and must not run if this one traps.
      if (valid_i[s] && (!ready_o[s] || is_csr_i[s] || illegal_i[s])) blocked = 1'b1;
      older_writes = ready_o[s] && is_fp_i[4*s+3];
      older_is_fused = is_fp_i[4*s+2];
      {older_rd, older_latency} = {rd[Number*s+:Number], uses_unit[s] && !may_stop[s] ? latency : {CountWidth{1'b1}}};
    end
  end

  logic [Registers-1:0] loading_d, dividing_d, fused_d, target;
  always_comb begin
    {loading_d, dividing_d, fused_d} = {outstanding, undivided, fused_q};
    for (int s = 0; s < Slots; s++) begin
      target = Registers'(1) << rd[Number*s+:Number];
      if (loads[s]) loading_d = loading_d | target;
      if (writes[s] && may_stop[s]) dividing_d = dividing_d | target;
      if (AddendChainOnly && writes[s]) fused_d = is_fp_i[4*s+2] ? fused_d | target : fused_d & ~target;
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) {dividing_q, fused_q} <= '0;
    else if (advance_i) {dividing_q, fused_q} <= {dividing_d, fused_d};
  end

  // A load's data is kept even while the FPU is frozen.
  always_ff @(posedge clk_i) loading_q <= rst_ni ? loading_d : '0;

endmodule
