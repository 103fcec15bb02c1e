// Entries that are taken at dispatch and given back at commit, both in program order.
#pragma once

#include <utility>
#include <vector>

#include "host/out_of_order/in_flight.hpp"

namespace fpusim::host {

class FreeList {
 public:
  explicit FreeList(int entries) : free_from_(entries) {}

  // The first cycle in which take() may be called, after so many other calls.
  std::uint64_t free_from(std::size_t others) const {
    if (others >= free_from_.size()) return not_yet;
    const std::size_t index = next_ + others;
    return free_from_[index < free_from_.size() ? index : index - free_from_.size()];
  }

  void take() { free_from_[advance(next_)] = not_yet; }
  void give_back(std::uint64_t free_from) { free_from_[advance(oldest_)] = free_from; }

  // Frees at once all that has not been given back.
  void squash() {
    std::ranges::replace(free_from_, not_yet, std::uint64_t{0});
    next_ = oldest_;
  }

 private:
  std::size_t advance(std::size_t& index) const {
    return std::exchange(index, index + 1 == free_from_.size() ? 0 : index + 1);
  }

  std::vector<std::uint64_t> free_from_;  // a ring
  std::size_t next_ = 0;
  std::size_t oldest_ = 0;
};

}  // namespace fpusim::host
