// The FPU as the in-order and out-of-order hosts see it: a bare cluster, with no registers.
//
// The fast engine answers from the timing rules. The SystemC engine and co-simulation answer from the cluster's pins,
// and feed the cluster with its own earlier results. So one host serves every engine.
//
// Instructions are named by their numbers in the run. Loads, stores and accesses to fcsr are the host's own work.
#pragma once

#include <optional>

#include "host/events/events.hpp"
#include "host/parts/snapshot.hpp"
#include "pipeline/design/hazard.hpp"
#include "pipeline/timing/rules.hpp"

namespace fpusim::host {

// Whether one of the cluster's units computes the instruction.
constexpr bool is_computed(isa::Kind kind) {
  return kind >= isa::Kind::fp_add && kind <= isa::Kind::fp_misc;
}

class ClusterPort {
 public:
  struct Reply {
    pipeline::Hazard hazard = pipeline::Hazard::none;  // none if the operation was taken
    pipeline::Rule rule;                               // with the operands' effect on the latency
  };

  explicit ClusterPort(const Design& design) : ports_(design.issue_ports()) {}
  virtual ~ClusterPort() = default;

  // Every instruction that goes to the FPU, in program order, before any other call for it. With Zfinx every
  // other instruction too, since each may overwrite an FP value.
  virtual void enter(const isa::Record& /*record*/, std::uint64_t /*number*/) {}

  // Offers an entered operation in one cycle. Cycles never go back from one offer to the next. Its operands must be
  // readable by then, or for a late addend within the lead that the timing rules allow.
  Reply offer(const isa::Record& record, std::uint64_t number, std::uint64_t cycle);
  // The instruction that held the unit or the result port, after a refusal of the last offer.
  std::optional<std::uint64_t> holder(const Reply& refusal) const;

  // In this cycle an entered store takes its data, or an access to fcsr takes place. The cycle may be earlier or later
  // than those of other calls.
  virtual void read(std::uint64_t /*number*/, std::uint64_t /*cycle*/) {}
  // The entered instructions from this one on will run again. Those that the cluster has taken still run to their end.
  virtual void squash(std::uint64_t /*first*/) {}
  // No later offer is earlier than `cycle`, and no instruction before `oldest` will be squashed. A host says so after
  // each batch, or results would pile up unchecked.
  virtual void pass_to(std::uint64_t /*cycle*/, std::uint64_t /*oldest*/) {}
  // By this cycle every entered instruction has finished. No later offer is earlier.
  virtual void settle(std::uint64_t /*cycle*/) {}
  // After settle(), or before anything is entered: what the FP registers and fcsr hold from now on.
  virtual void load_state(const isa::FpState& /*state*/) {}

  // Only a cluster that computes nothing can be saved: see snapshot.hpp.
  virtual bool can_transfer() const { return false; }
  virtual void transfer(Snapshot& snapshot);
  // The rest of the state, for a host that may stop while an operation is serving the subnormal penalty. No
  // instruction before `oldest` will be offered again.
  virtual void transfer_penalty(Snapshot& snapshot, std::uint64_t oldest);

 protected:
  // The cluster's answer at one port. The ports below it have operations in this cycle. A refused operation is replaced
  // by the next offer at the same port, and stays there to the end of the cycle if there is none.
  virtual Reply decide(const isa::Record& record, std::uint64_t number, std::uint64_t cycle, int port) = 0;

 private:
  struct Taken {
    std::uint64_t number;
    std::uint64_t cycle;
    pipeline::Rule rule;
  };

  int ports_;
  std::uint64_t cycle_ = 0;
  int next_port_ = 0;
  std::optional<std::uint64_t>
      held_;  // the operation that is serving the subnormal penalty at port 0, or has served it
  std::array<Taken, pipeline::max_issue_ports * pipeline::horizon> taken_{};  // a ring of the latest
  std::uint64_t taken_count_ = 0;
};

}  // namespace fpusim::host
