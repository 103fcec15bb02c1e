// The stores between their issue, or their dispatch, and their write to the cache; and what they mean for later loads.
//
// Stores are added and committed in program order. A time that a host does not know yet is `unknown`.
#pragma once

#include <optional>
#include <vector>

#include "host/parts/snapshot.hpp"
#include "host/parts/store_addresses.hpp"
#include "isa/record.hpp"

namespace fpusim::host {

class StoreQueue {
 public:
  static constexpr std::uint64_t unknown = UINT64_MAX;

  struct Store {
    std::uint64_t number = 0;  // of the instruction in the run
    std::uint64_t address = 0;
    int bytes = 0;
    std::uint64_t data = unknown;  // the cycle in which its data is there
    std::uint64_t left = 0;        // the first cycle in which it is no longer in the queue
  };

  // The youngest older store that a load must heed.
  struct Match {
    std::uint64_t number;
    std::uint64_t until;  // the first cycle in which the load may issue
    bool forwards;
  };

  explicit StoreQueue(const pipeline::StoreBuffering& keys);

  // The store whose entry the next one takes, which is free from the cycle `left`.
  const Store& oldest() const { return stores_[next_]; }

  // The reference holds until the store has left. The host sets its `data`.
  Store& add(const isa::Record& record, std::uint64_t number);
  // The oldest store that has not committed does so, with its data known. Its line is in the cache from `line`.
  void commit(std::uint64_t cycle, std::uint64_t line);
  // Drops the stores that have not committed.
  void squash();

  // For the run's instruction `number`, a load that would issue in `cycle`.
  std::optional<Match> match(const isa::Record& load, std::uint64_t number, std::uint64_t cycle) const;

  // The same in two halves, for a host whose stores are all older than the load, and which looks addresses up apart.
  std::size_t under_way(std::uint64_t cycle) const;
  Match match(OlderStore store) const { return match(at_age(store.age), store.has_all); }

  // A load has the cache in this cycle.
  void yield_to_load(std::uint64_t cycle) {
    if (keys_.yields_to_loads && drained_ > cycle) delay_writes(cycle);
  }

  // The first cycle in which every committed store has left.
  std::uint64_t drained() const { return drained_; }

  // For such a host, once every store has committed. Addresses are left out.
  void transfer(Snapshot& snapshot);

 private:
  void delay_writes(std::uint64_t cycle);
  const Store& at_age(std::size_t age) const { return stores_[(next_ < age ? stores_.size() : 0) + next_ - age]; }
  Match match(const Store& store, bool has_all) const;

  pipeline::StoreBuffering keys_;
  AddressMatcher matcher_{keys_};
  std::vector<Store> stores_;  // a ring
  std::size_t next_ = 0;
  std::size_t next_to_commit_ = 0;
  std::uint64_t drained_ = 0;
};

}  // namespace fpusim::host
