// Which store a load should wait for, learnt from the flushes that followed when it did not.
#pragma once

#include <array>
#include <optional>

#include "host/parts/sets.hpp"

namespace fpusim::host {

// Each entry pairs the address of a load with that of a store, and has a two-bit counter of confidence. One violation
// may be chance, so a pair holds its load back only from the second on.
class DependencePredictor {
 public:
  explicit DependencePredictor(int entries) : pairs_(entries, entries) {}

  // A quick test that nearly every load fails, since few ever violate.
  bool may_know(std::uint64_t load_pc) const { return has_violated_[load_pc / 2 % has_violated_.size()]; }

  std::optional<std::uint64_t> store_for(std::uint64_t load_pc) {
    const Pair* pair = pairs_.use(load_pc);
    return pair != nullptr && pair->confidence >= 2 ? std::optional{pair->store_pc} : std::nullopt;
  }

  void note_violation(std::uint64_t load_pc, std::uint64_t store_pc) {
    has_violated_[load_pc / 2 % has_violated_.size()] = true;
    if (Pair* pair = pairs_.use(load_pc)) {
      *pair = {store_pc, std::min(pair->confidence + 1, 3)};
    } else {
      pairs_.insert(load_pc, {store_pc, 1});
    }
  }

  // After a load has been held back for its store.
  void note_wait(std::uint64_t load_pc, bool was_needed) {
    if (Pair* pair = pairs_.use(load_pc)) pair->confidence = std::clamp(pair->confidence + (was_needed ? 1 : -1), 0, 3);
  }

 private:
  struct Pair {
    std::uint64_t store_pc = 0;
    int confidence = 0;
  };

  Sets<Pair> pairs_;
  std::array<bool, 2048> has_violated_{};  // by the low bits of a load's address
};

}  // namespace fpusim::host
