// Settles every hazard at issue, oldest lane first, and books the register, the unit and the write port.
module scoreboard #(
    parameter int Lanes = 1,
    parameter int WritePorts = 1,
    parameter bit Bypass = 1,
    parameter int AddendDelay = 0,
    parameter int EarlyExitLatency = 4,
    parameter int EarlyExitInterval = 1,
    parameter int SubnormalPenalty = 0,
    parameter int MaxLatency = 31,
    parameter logic [2*fpu_pkg::UnitCount-1:0] Copies = 12'b01_01_01_00_00_01  // two bits for each unit
) (
    input logic clk_i,
    input logic rst_ni,
    input logic advance_i,

    input logic [Lanes-1:0] valid_i,
    input logic [Lanes*fpu_pkg::DecodedWidth-1:0] decoded_i,
    // Of rd, rs3, rs2 and rs1, straight from the instruction: looking them up need not wait for the decoder.
    input logic [Lanes*20-1:0] numbers_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input logic [Lanes*8-1:0] latency_i,  // this and the interval, unless it exits early
    /* verilator lint_on UNUSEDSIGNAL */
    input logic [Lanes*8-1:0] interval_i,
    input logic [Lanes-1:0] exits_early_i,
    input logic [Lanes-1:0] held_i,  // for the subnormal penalty
    input logic load_valid_i,
    input logic [4:0] load_rd_i,

    output logic [Lanes-1:0] ready_o,
    output logic [3:0] stall_o,  // of lane 0
    output logic [Lanes-1:0] starts_o,  // an instruction goes to a unit
    output logic [Lanes*8-1:0] latency_o,
    output logic [Lanes*4-1:0] slot_o,  // which unit, and which copy of it
    output logic [Lanes*2-1:0] port_o,
    output logic [Lanes*3-1:0] addend_wait_o  // cycles until a late addend is written
);

  localparam int CountWidth = $clog2(MaxLatency + 1);
  localparam int Slots = fpu_pkg::MaxCopies * fpu_pkg::UnitCount;

  logic [31:0] loading_q;
  // By port: bit k is set if a result comes in k cycles.
  (* mem2reg *) logic [MaxLatency:0] booked_q[WritePorts], booked_d[WritePorts];
  logic [7:0] held_q;

  // The loads that have still not come by the end of this cycle.
  logic [31:0] outstanding;
  assign outstanding = loading_q & ~(32'(load_valid_i) << load_rd_i);

  // What each lane books.
  logic [Lanes-1:0] writes, loads;
  logic [Lanes*5-1:0] rd;
  logic [Lanes*8-1:0] interval;

  // By register: 1 in the cycle of a unit's write, more before it, 0 after it.
  logic [32*8-1:0] remaining;
  countdowns #(32, CountWidth, Lanes) u_remaining (
      .*, .start_i(writes), .index_i(rd), .count_i(latency_o), .counts_o(remaining));
  // By copy of a unit: 1 in the first cycle in which it takes another instruction.
  logic [Slots*8-1:0] busy;
  countdowns #(Slots, CountWidth, Lanes) u_busy (
      .*, .start_i(starts_o), .index_i(slot_o), .count_i(interval), .counts_o(busy));

  /* verilator lint_off UNUSEDSIGNAL */
  fpu_pkg::decoded_t lane;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [CountWidth-1:0] latency, pending, slack, last_write;
  logic [MaxLatency:0] arrival;  // one-hot
  logic [2:0] is_fp;
  logic [5:0] source;
  logic uses_unit, load_use, dependency, out_of_order, results_pending, has_port, is_last;
  logic [1:0] free;
  logic [3:0] stall;
  // What the older lanes of this cycle have done.
  logic blocked;
  logic [5:0] older_rd;
  logic [CountWidth-1:0] older_latency;  // all ones for a load
  logic [Slots-1:0] available;

  always_comb begin
    {blocked, older_rd, older_latency, results_pending} = '0;
    stall_o = fpu_pkg::StallNone;
    for (int s = 0; s < Slots; s++) available[s] = s % 2 < Copies[s/2*2+:2] && busy[8*s+:8] <= 1;
    for (int p = 0; p < WritePorts; p++) begin
      booked_d[p] = booked_q[p];
      if (booked_q[p] != '0) results_pending = 1'b1;
    end

    for (int l = 0; l < Lanes; l++) begin
      lane = decoded_i[l*fpu_pkg::DecodedWidth+:fpu_pkg::DecodedWidth];
      uses_unit = lane.unit != fpu_pkg::UnitNone;
      // The FPU does not know how long a load takes, so it assumes the least, and lets nothing overtake one.
      latency = uses_unit ? latency_i[8*l+:CountWidth] : CountWidth'(1);

      is_fp = {lane.rs3[5], lane.rs2[5], lane.rs1[5]};
      {load_use, dependency} = '0;
      for (int i = 0; i < 3; i++) begin
        source = {is_fp[i], numbers_i[20*l+5*i+:5]};
        if (source[5] && (Bypass ? outstanding[source[4:0]] : loading_q[source[4:0]])) load_use = 1'b1;
        // The cycles until the source is written, plus 1.
        pending = source[5] ? remaining[{source[4:0], 3'b000}+:CountWidth] : '0;
        slack = i == 2 ? CountWidth'(AddendDelay) : '0;
        if (source[5] && source == older_rd) begin
          if (older_latency > slack) dependency = 1'b1;
          pending = older_latency + 1'b1;
        end else if (pending > slack + CountWidth'(Bypass)) dependency = 1'b1;
      end
      addend_wait_o[3*l+:3] = AddendDelay > 0 && pending != '0 ? 3'(pending - 1'b1) : '0;
      rd[5*l+:5] = numbers_i[20*l+15+:5];
      last_write = remaining[{rd[5*l+:5], 3'b000}+:CountWidth];
      free = 2'(available >> {lane.unit, 1'b0});
      slot_o[4*l+:4] = {lane.unit, !free[0]};

      // An early exit is known last of all, from bypassed operands, so it only chooses between two finished answers.
      interval[8*l+:8] = interval_i[8*l+:8];
      {arrival, out_of_order, has_port} = '0;
      port_o[2*l+:2] = '0;
      for (int early = 0; early < 2; early++) begin
        if (early == 0 || exits_early_i[l]) begin
          if (early == 1) begin
            latency = CountWidth'(EarlyExitLatency);
            interval[8*l+:8] = 8'(EarlyExitInterval);
          end
          arrival = (MaxLatency + 1)'(1) << latency;
          out_of_order = lane.rd[5] &&
              (outstanding[rd[5*l+:5]] || last_write > latency || (lane.rd == older_rd && older_latency >= latency));
          {has_port, port_o[2*l+:2]} = '0;
          for (int p = WritePorts - 1; p >= 0; p--) begin
            if ((booked_d[p] & arrival) == '0) {has_port, port_o[2*l+:2]} = {1'b1, 2'(p)};
          end
        end
      end
      latency_o[8*l+:8] = 8'(latency);

      if (lane.illegal) stall = fpu_pkg::StallNone;
      else if (load_use) stall = fpu_pkg::StallLoadUse;
      else if (dependency) stall = fpu_pkg::StallFpDependency;
      else if (held_i[l] && (l > 0 || held_q != 8'(SubnormalPenalty))) stall = fpu_pkg::StallSubnormal;
      else if (out_of_order) stall = fpu_pkg::StallWriteOrder;
      else if (!uses_unit) stall = fpu_pkg::StallNone;
      else if ((lane.accesses_flags && results_pending) || (lane.is_csr && l > 0)) stall = fpu_pkg::StallFcsr;
      else if (free == '0) stall = lane.unit == fpu_pkg::UnitDiv ? fpu_pkg::StallDividerBusy : fpu_pkg::StallUnitBusy;
      else if (!has_port) stall = fpu_pkg::StallWritePort;
      else stall = fpu_pkg::StallNone;
      if (l == 0 && valid_i[l]) stall_o = stall;

      ready_o[l] = valid_i[l] && advance_i && !blocked && stall == fpu_pkg::StallNone;
      starts_o[l] = ready_o[l] && !lane.illegal && uses_unit;
      writes[l] = starts_o[l] && lane.rd[5];
      loads[l] = ready_o[l] && !lane.illegal && lane.operation == fpu_pkg::OpLoad;

      // A younger lane must see what a CSR access does to frm, and must not run if this one traps.
      is_last = lane.is_csr || lane.illegal;
      if (valid_i[l] && (!ready_o[l] || is_last)) blocked = 1'b1;
      if (ready_o[l]) {older_rd, older_latency} = {lane.rd, uses_unit ? latency : {CountWidth{1'b1}}};
      available = available & ~(Slots'(starts_o[l]) << slot_o[4*l+:4]);
      for (int p = 0; p < WritePorts; p++) begin
        if (starts_o[l] && port_o[2*l+:2] == 2'(p)) booked_d[p] = booked_d[p] | arrival;
      end
    end
  end

  logic [31:0] loading_d;
  always_comb begin
    loading_d = outstanding;
    for (int l = 0; l < Lanes; l++) if (loads[l]) loading_d = loading_d | 32'b1 << rd[5*l+:5];
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      loading_q <= '0;
      held_q <= '0;
      for (int p = 0; p < WritePorts; p++) booked_q[p] <= '0;
    end else if (advance_i) begin
      loading_q <= loading_d;
      if (ready_o[0]) held_q <= '0;
      else if (stall_o == fpu_pkg::StallSubnormal) held_q <= held_q + 1'b1;
      for (int p = 0; p < WritePorts; p++) booked_q[p] <= booked_d[p] >> 1;
    end
  end

endmodule
