// Which lines the host's L1 data cache holds. It keeps no data: values come from the records.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "pipeline/design/design.hpp"

namespace fpusim::host {

class DataCache {
 public:
  explicit DataCache(const pipeline::Cache& cache)
      : ways_(cache.ways),
        line_shift_(std::countr_zero(static_cast<unsigned>(cache.line_bytes))),
        set_mask_(cache.lines() / cache.ways - 1),
        lines_(cache.lines(), no_line) {}

  bool exists() const { return !lines_.empty(); }

  bool holds(std::uint64_t address) const {
    const std::span set{&lines_[first_of_set(address)], ways_};
    return std::ranges::find(set, address >> line_shift_) != set.end();
  }

  // Makes the address's line the most recently used. A line that was absent replaces the least recently used.
  void touch(std::uint64_t address) {
    const std::span set{&lines_[first_of_set(address)], ways_};
    const auto place = std::find(set.begin(), set.end() - 1, address >> line_shift_);
    std::move_backward(set.begin(), place, place + 1);
    set.front() = address >> line_shift_;
  }

 private:
  static constexpr std::uint64_t no_line = UINT64_MAX;

  std::size_t first_of_set(std::uint64_t address) const { return (address >> line_shift_ & set_mask_) * ways_; }

  std::size_t ways_;
  int line_shift_;
  std::uint64_t set_mask_;
  std::vector<std::uint64_t> lines_;  // by set, the most recently used first
};

}  // namespace fpusim::host
