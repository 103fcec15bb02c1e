// Loads and stores out of order: their queues, forwarding, and the checks that find a load which ran too early.
//
// Entries of both queues are given in program order, and an access that has none yet waits in its issue queue.
#pragma once

#include "host/out_of_order/dependence_predictor.hpp"
#include "host/out_of_order/issue_queues.hpp"
#include "host/out_of_order/write_buffer.hpp"
#include "host/parts/memory.hpp"

namespace fpusim::host {

class LoadStoreUnit {
 public:
  LoadStoreUnit(const Design& design, const pipeline::OutOfOrder& core, ReorderBuffer& window, Memory& memory,
                Counters& counters);

  void dispatch(InFlight& op);
  static void supply_data(InFlight& store, std::uint64_t cycle);

  // If the access issues, these fill in its issue, its completion and a load's result.
  Attempt issue_load(InFlight& load, std::uint64_t cycle);
  Attempt issue_store(InFlight& store, std::uint64_t cycle);

  void commit(const InFlight& op, std::uint64_t cycle);
  void squash();

  // The first cycle in which every committed store has been written to the cache.
  std::uint64_t drained() const { return store_queue_.drained(); }

 private:
  struct Load {
    std::uint64_t address = 0;  // here too, so that a search seldom has to look further
    const InFlight* op = nullptr;
  };

  void predict_dependence(InFlight& load);
  bool is_still_unknown(const InFlight& load);
  std::uint64_t unissued_store_before(const InFlight& load);
  std::optional<StoreQueue::Match> match(const InFlight& load, std::uint64_t cycle);
  void read(InFlight& load, std::uint64_t cycle, bool forwards);
  void check_younger_loads(InFlight& op);

  pipeline::OutOfOrder core_;
  int depth_;
  ReorderBuffer& window_;
  Memory& memory_;
  Counters& counters_;
  StoreQueue store_queue_;
  WriteBuffer write_buffer_;
  DependencePredictor predictor_;

  // The dispatched loads and stores, and counts of those of the whole run.
  Ring<Load> loads_;
  std::uint64_t committed_loads_ = 0;
  std::uint64_t dispatched_loads_ = 0;
  std::uint64_t issued_loads_end_ = 0;  // up to the youngest that has issued

  Ring<InFlight*> stores_;
  std::uint64_t committed_stores_ = 0;
  std::uint64_t queued_stores_ = 0;  // have had an entry of the store queue
  std::uint64_t dispatched_stores_ = 0;
};

}  // namespace fpusim::host
