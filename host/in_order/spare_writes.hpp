// Integer results from outside the pipeline, which are written in cycles when the pipeline leaves the port free.
#pragma once

#include <vector>

#include "host/in_order/registers.hpp"

namespace fpusim::host {

class SpareWrites {
 public:
  explicit SpareWrites(const pipeline::InOrder& keys) : write_stage_(keys.write_stage) {}

  // For an instruction that issues in `issued`, and whose result could be read in `done` if the port were free.
  void add(isa::Register rd, std::uint64_t number, std::uint64_t issued, std::uint64_t done) {
    std::erase_if(waiting_, [&](const Waiting& write) { return write.slot < issued; });
    const Waiting write{std::max<std::uint64_t>(done, issued + 2 + write_stage_) - 1 - write_stage_, rd, number};
    waiting_.insert(std::ranges::upper_bound(waiting_, write.slot, {}, &Waiting::slot), write);
  }

  // An instruction that issues in this cycle writes through the port. Calls delayed(rd, number) for each result that it
  // puts off by a cycle: the one that wanted the port, and those straight behind.
  void take_port(std::uint64_t cycle, const auto& delayed) {
    for (Waiting& write : waiting_) {
      if (write.slot != cycle) continue;
      cycle = ++write.slot;
      delayed(write.rd, write.number);
    }
    if (!waiting_.empty() && waiting_.back().slot < cycle) waiting_.clear();
  }

  bool is_empty() const { return waiting_.empty(); }

  void transfer(Snapshot& snapshot) {
    waiting_.resize(snapshot.fact(waiting_.size()));
    for (Waiting& write : waiting_) {
      if (!snapshot.cycle(write.slot, 1)) continue;
      snapshot.value(write.rd);
      snapshot.number(write.number);
    }
  }

 private:
  struct Waiting {
    std::uint64_t slot;  // an instruction that issues in this cycle has the port when this result wants it
    isa::Register rd;
    std::uint64_t number;
  };

  int write_stage_;
  std::vector<Waiting> waiting_;  // by slot
};

}  // namespace fpusim::host
