// Books a copy of a unit and a result port for each operation as it issues, lowest issue port first. Nothing is then
// left to settle later: a result finds its port free in the cycle that it is ready.
module fpu_arbiter #(
    parameter int IssuePorts = 1,
    parameter int WritePorts = 1,  // those that the units share
    parameter int Copies = 1,
    parameter logic [Copies-1:0] Dividers = '0,  // which of the copies are dividers
    parameter bit ExactExit = 0,  // each divider has a result port after the shared ones, and books nothing
    parameter int MaxLatency = 31,
    parameter int EarlyExitLatency = 4,
    parameter int EarlyExitInterval = 1,
    parameter int SubnormalPenalty = 0,

    localparam int Cycles = fpu_pkg::CyclesWidth
) (
    input logic clk_i,
    input logic rst_ni,
    input logic advance_i,

    input logic [IssuePorts-1:0] valid_i,
    input logic [IssuePorts*Copies-1:0] copies_i,  // those that could take it
    /* verilator lint_off UNUSEDSIGNAL */
    input logic [IssuePorts*Cycles-1:0] latency_i,  // this and the interval, unless it exits early
    input logic [IssuePorts*Cycles-1:0] interval_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input logic [IssuePorts-1:0] exits_early_i,
    input logic [IssuePorts-1:0] held_i,  // for the subnormal penalty
    input logic [IssuePorts-1:0] mask_i,
    input logic [IssuePorts-1:0] cancel_i,
    input logic [Copies-1:0] available_i,  // of the dividers, with ExactExit

    output logic [IssuePorts-1:0] ready_o,
    output logic [IssuePorts*fpu_pkg::StallWidth-1:0] stall_o,
    output logic [IssuePorts-1:0] starts_o,
    output logic [IssuePorts*Copies-1:0] copy_o,  // one-hot
    output logic [IssuePorts*fpu_pkg::PortWidth-1:0] port_o,

    output logic busy_o,
    output logic [WritePorts-1:0] masked_o  // the result of this cycle is of an element that is masked off
);

  localparam int CountWidth = $clog2(MaxLatency + 1);
  localparam int Horizon = 2 ** CountWidth;

  // By result port: bit k is set if a result comes in k cycles, and if that result is masked off.
  (* mem2reg *) logic [Horizon-1:0] booked_q[WritePorts], masked_q[WritePorts];
  // By copy: 1 in the first cycle in which it takes another operation.
  (* mem2reg *) logic [CountWidth-1:0] busy_q[Copies];
  logic [Cycles-1:0] held_q;

  always_comb begin
    busy_o = 1'b0;
    for (int p = 0; p < WritePorts; p++) begin
      if (booked_q[p] != '0) busy_o = 1'b1;
      masked_o[p] = masked_q[p][0];
    end
  end

  function automatic logic [fpu_pkg::PortWidth-1:0] own_port(input int divider);
    own_port = WritePorts[fpu_pkg::PortWidth-1:0];
    for (int c = 0; c < Copies; c++) if (c < divider && Dividers[c]) own_port = own_port + 1'b1;
  endfunction

  // What each operation would book, if all before it that are ready were taken. So ready never waits for cancel.

  (* mem2reg *) logic [Horizon-1:0] booked[WritePorts], arrival[IssuePorts];  // an arrival is one-hot
  logic [Copies-1:0] available, free;
  logic [fpu_pkg::PortWidth-1:0] port;
  logic [fpu_pkg::StallWidth-1:0] stall;
  logic has_port;

  always_comb begin
    for (int c = 0; c < Copies; c++) available[c] = ExactExit && Dividers[c] ? available_i[c] : busy_q[c] <= 1;
    for (int p = 0; p < WritePorts; p++) booked[p] = booked_q[p];

    for (int i = 0; i < IssuePorts; i++) begin
      free = available & copies_i[Copies*i+:Copies];
      copy_o[Copies*i+:Copies] = free & ~(free - 1'b1);

      // An early exit is known last of all, from bypassed operands, so it only chooses between two finished answers.
      {arrival[i], has_port, port} = '0;
      for (int early = 0; early < 2; early++) begin
        if (early == 0 || exits_early_i[i]) begin
          arrival[i] = Horizon'(1) << (early == 1 ? CountWidth'(EarlyExitLatency) : latency_i[Cycles*i+:CountWidth]);
          {has_port, port} = '0;
          for (int p = WritePorts - 1; p >= 0; p--) begin
            if ((booked[p] & arrival[i]) == '0) {has_port, port} = {1'b1, p[fpu_pkg::PortWidth-1:0]};
          end
        end
      end
      if (ExactExit && (copies_i[Copies*i+:Copies] & Dividers) != '0) begin
        {arrival[i], has_port} = {Horizon'(0), 1'b1};
        for (int c = 0; c < Copies; c++) if (Dividers[c] && copy_o[Copies*i+c]) port = own_port(c);
      end
      port_o[fpu_pkg::PortWidth*i+:fpu_pkg::PortWidth] = port;

      if (!valid_i[i]) stall = fpu_pkg::StallNone;
      else if (held_i[i] && (i > 0 || held_q != Cycles'(SubnormalPenalty))) stall = fpu_pkg::StallSubnormal;
      else if (free == '0 && (copies_i[Copies*i+:Copies] & Dividers) != '0) stall = fpu_pkg::StallDividerBusy;
      else if (free == '0) stall = fpu_pkg::StallUnitBusy;
      else if (!has_port) stall = fpu_pkg::StallWritePort;
      else stall = fpu_pkg::StallNone;
      stall_o[fpu_pkg::StallWidth*i+:fpu_pkg::StallWidth] = stall;

      ready_o[i] = valid_i[i] && advance_i && stall == fpu_pkg::StallNone;
      if (ready_o[i]) begin
        available = available & ~copy_o[Copies*i+:Copies];
        for (int p = 0; p < WritePorts; p++) if (32'(port) == p) booked[p] = booked[p] | arrival[i];
      end
    end
  end

  // What they do book.

  (* mem2reg *) logic [Horizon-1:0] booked_d[WritePorts], masked_d[WritePorts];
  logic cancelled;

  always_comb begin
    cancelled = 1'b0;
    for (int p = 0; p < WritePorts; p++) {booked_d[p], masked_d[p]} = {booked_q[p], masked_q[p]};
    for (int i = 0; i < IssuePorts; i++) begin
      starts_o[i] = ready_o[i] && !cancel_i[i] && !cancelled;
      if (ready_o[i] && cancel_i[i]) cancelled = 1'b1;
      for (int p = 0; p < WritePorts; p++) begin
        if (starts_o[i] && 32'(port_o[fpu_pkg::PortWidth*i+:fpu_pkg::PortWidth]) == p) begin
          booked_d[p] = booked_d[p] | arrival[i];
          if (!mask_i[i]) masked_d[p] = masked_d[p] | arrival[i];
        end
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      held_q <= '0;
      for (int p = 0; p < WritePorts; p++) {booked_q[p], masked_q[p]} <= '0;
      for (int c = 0; c < Copies; c++) busy_q[c] <= '0;
    end else if (advance_i) begin
      if (starts_o[0] || !valid_i[0]) held_q <= '0;
      else if (stall_o[fpu_pkg::StallWidth-1:0] == fpu_pkg::StallSubnormal) held_q <= held_q + 1'b1;
      for (int p = 0; p < WritePorts; p++) {booked_q[p], masked_q[p]} <= {booked_d[p] >> 1, masked_d[p] >> 1};
      for (int c = 0; c < Copies; c++) begin
        if (busy_q[c] != '0) busy_q[c] <= busy_q[c] - 1'b1;
        for (int i = 0; i < IssuePorts; i++) begin
          if (starts_o[i] && copy_o[Copies*i+c]) begin
            busy_q[c] <= exits_early_i[i] ? CountWidth'(EarlyExitInterval) : interval_i[Cycles*i+:CountWidth];
          end
        end
      end
    end
  end

endmodule
