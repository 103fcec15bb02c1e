// The execution cluster's pins. Field `tag` of channel `issue` is issue_tag_i in the RTL, and so on.
#pragma once

#include "pipeline/design/design.hpp"
#include "pipeline/systemc/channels.hpp"

namespace fpusim::pipeline {

// An operation is taken if it is valid and ready, and not cancelled. The first fields are those of a Computation.
struct ClusterRequest {
  bool valid = false;
  std::uint8_t operation = 0;
  std::uint8_t format = 0;
  std::uint8_t source_format = 0;
  std::uint8_t rounding = 0;
  std::uint8_t variant = 0;
  isa::Value a = 0;
  isa::Value b = 0;
  isa::Value c = 0;
  std::uint8_t tag = 0;     // from 0 to 31
  bool mask = true;         // a bit for each element, of which an operation has one
  bool fixed_time = false;  // time it as if its operands were normal numbers
  // If not 0, the addend is not c, but the FP result with that tag which comes in so many cycles.
  std::uint8_t addend_wait = 0;
  std::uint8_t addend_tag = 0;
  bool cancel = false;  // may depend on the reply; it cancels higher ports too
  FPUSIM_FIELDS(valid, operation, format, source_format, rounding, variant, a, b, c, tag, mask, fixed_time, addend_wait,
                addend_tag, cancel)
};

struct ClusterReply {
  bool ready = false;
  bool exits_early = false;  // its latency is then div.early_exit_latency
  std::uint8_t latency = 0;  // unless it exits early; with div.exact_exit, a quotient or a root may come sooner
  std::uint8_t stall = 0;    // a Hazard
  FPUSIM_FIELDS(ready, exits_early, latency, stall)
};

// Any port may be valid without those below it: see Design::shared_ports().
struct ClusterResult {
  bool valid = false;
  std::uint8_t tag = 0;
  bool is_fp = false;
  bool mask = false;  // an element that is masked off gives zero, and raises nothing
  std::uint8_t flags = 0;
  isa::Value value = 0;
  FPUSIM_FIELDS(valid, tag, is_fp, mask, flags, value)
};

// The pins as ports or as signals: `ToCluster` and `FromCluster` are sc_in, sc_out or sc_signal.
template <template <class> class ToCluster, template <class> class FromCluster>
struct BasicClusterPins {
  ToCluster<bool> reset_n{"cluster_reset_n"};  // synchronous
  ToCluster<bool> enable{"cluster_enable"};    // while it is low, everything stands still
  ToCluster<bool> flush{
      "cluster_flush"};  // discards all that is in flight, with the results and operations of this cycle
  sc_core::sc_vector<ToCluster<ClusterRequest>> issue;
  sc_core::sc_vector<FromCluster<ClusterReply>> reply;
  sc_core::sc_vector<FromCluster<ClusterResult>> result;
  ToCluster<bool> result_ready{"cluster_result_ready"};  // refusing a result stops everything
  FromCluster<bool> busy{"cluster_busy"};                // a result is on its way, or on the pins

  explicit BasicClusterPins(const Design& design)
      : issue("cluster_issue", design.issue_ports()),
        reply("cluster_reply", design.issue_ports()),
        result("cluster_result", design.fpu.write_ports) {}

  void bind(auto& wires) {
    reset_n(wires.reset_n);
    enable(wires.enable);
    flush(wires.flush);
    issue(wires.issue);
    reply(wires.reply);
    result(wires.result);
    result_ready(wires.result_ready);
    busy(wires.busy);
  }
};

template <template <class> class ToCluster, template <class> class FromCluster>
void sc_trace(sc_core::sc_trace_file* file, const BasicClusterPins<ToCluster, FromCluster>& pins,
              const std::string& name) {
  trace_pins(file, name, "reset_n, enable, flush, issue, reply, result, result_ready, busy", pins.reset_n, pins.enable,
             pins.flush, pins.issue, pins.reply, pins.result, pins.result_ready, pins.busy);
}

using ClusterPins = BasicClusterPins<sc_core::sc_in, sc_core::sc_out>;
using ClusterHostPins = BasicClusterPins<sc_core::sc_out, sc_core::sc_in>;
using ClusterWires = BasicClusterPins<Wire, Wire>;

}  // namespace fpusim::pipeline
