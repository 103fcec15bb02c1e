// Loads and stores out of order: their queues, forwarding, and the checks that find a load which ran too early.
//
// Entries of the store queue are given in program order, and a store that has none yet waits in its issue queue.
#pragma once

#include "host/out_of_order/answers.hpp"
#include "host/out_of_order/backlog.hpp"
#include "host/out_of_order/dependence_predictor.hpp"
#include "host/out_of_order/footprints.hpp"
#include "host/out_of_order/in_flight.hpp"
#include "host/out_of_order/ring.hpp"
#include "host/out_of_order/write_buffer.hpp"
#include "host/parts/memory.hpp"
#include "host/parts/store_queue.hpp"

namespace fpusim::host {

// Instructions are named by their numbers in the run.
class LoadStoreUnit {
 public:
  LoadStoreUnit(const Design& design, const Backlog<isa::Record>& records, Memory& memory, Counters& counters);

  // At a load's dispatch.
  void predict_dependence(std::uint64_t number) {
    if (predictor_.may_know(records_[number].pc)) await_paired_store(number);
  }
  void dispatch_store(std::uint64_t number);
  void supply_data(std::uint64_t number, std::uint64_t cycle);

  AccessAnswer issue_load(std::uint64_t number, int bytes, std::uint64_t cycle);
  AccessAnswer issue_store(std::uint64_t number, std::uint64_t cycle);

  void commit_store(std::uint64_t number, std::uint64_t cycle);
  // The instructions from `first` to before `end` will be dispatched again.
  void squash(std::uint64_t first, std::uint64_t end);

  // The cycle in which a store that is about to commit took its data.
  std::uint64_t data_taken(std::uint64_t number) const { return store_of(number).entry->data; }
  // The first cycle in which every committed store has been written to the cache.
  std::uint64_t drained() const { return store_queue_.drained(); }

 private:
  struct Load {
    std::uint64_t number = nobody;
    std::uint64_t awaited_store = nobody;  // on which it is predicted to depend
    std::uint64_t parked_on = nobody;      // a store for which it waits, until a cycle that is not known yet
    bool has_issued = false;               // even if it must issue again
    bool was_blocked = false;
    bool flushes = false;

    unsigned notes() const;
  };
  struct Store {
    std::uint64_t number = 0;
    std::uint64_t data = 0;          // when that is there
    std::uint64_t issued = not_yet;  // in this cycle
    std::uint64_t line = 0;          // when that is in the cache
    StoreQueue::Store* entry = nullptr;
  };

  Store& store_of(std::uint64_t number) { return stores_[places_[number]]; }
  const Store& store_of(std::uint64_t number) const { return stores_[places_[number]]; }
  bool is_unissued(std::uint64_t store) const { return store >= uncommitted_ && store_of(store).issued == not_yet; }

  Load& load_of(std::uint64_t number);
  void await_paired_store(std::uint64_t number);
  std::uint64_t unissued_store_before(const Load& load) const;
  StoreQueue::Match match(std::uint64_t number, std::uint64_t cycle) const;
  AccessAnswer issue_with_care(Load& load, bool may_be_overtaken, std::uint64_t cycle);
  bool take_port(Load& load, std::uint64_t cycle);
  AccessAnswer read(const isa::Record& load, std::uint64_t cycle, bool forwards = false, unsigned notes = 0);
  const isa::Record* issued_load_of(std::uint64_t number) const;

  pipeline::OutOfOrder core_;
  bool data_may_be_late_;
  const Backlog<isa::Record>& records_;
  Memory& memory_;
  Counters& counters_;
  std::uint64_t store_queue_entries_;
  StoreQueue store_queue_;
  Footprints footprints_;
  WriteBuffer write_buffer_;
  DependencePredictor predictor_;

  Ring<Load> loads_;                    // by number; an entry that has another number is as good as new
  std::uint64_t issued_loads_end_ = 0;  // after the number of the youngest that has issued

  // A store's place is the count of the stores before it in the run.
  Ring<std::uint64_t> places_;  // by number
  Ring<Store> stores_;
  std::uint64_t committed_stores_ = 0;
  std::uint64_t queued_stores_ = 0;  // have had an entry of the store queue
  std::uint64_t dispatched_stores_ = 0;
  std::uint64_t uncommitted_ = 0;  // the number after that of the last store to commit
};

}  // namespace fpusim::host
