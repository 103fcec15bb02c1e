// Committed stores on their way into a data cache that has one port for reads, checks and writes.
//
// Stores to one block merge into an entry. An entry is written in a cycle in which no load or store issues, or else
// takes a cycle from them once the buffer is full.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "pipeline/design/out_of_order.hpp"

namespace fpusim::host {

class WriteBuffer {
 public:
  explicit WriteBuffer(const pipeline::OutOfOrder& core)
      : entries_(core.write_buffer), block_shift_(std::countr_zero(static_cast<unsigned>(core.write_buffer_bytes))) {}

  void add(std::uint64_t address, std::uint64_t cycle) {
    if (entries_ == 0) return;
    write_in_idle_cycles(cycle);
    const std::uint64_t block = address >> block_shift_;
    if (std::ranges::find(blocks_, block) == blocks_.end()) blocks_.push_back(block);
  }

  // Whether a load or a store may use the port in this cycle, which it then does.
  bool yields_port(std::uint64_t cycle) {
    if (blocks_.empty() && forced_ != cycle) return true;
    if (cycle >= first_unused_) {
      write_in_idle_cycles(cycle);
      ++first_unused_;
      if (blocks_.size() >= entries_) {
        blocks_.erase(blocks_.begin());
        forced_ = cycle;
      }
    }
    return forced_ != cycle;
  }

 private:
  void write_in_idle_cycles(std::uint64_t until) {
    const std::uint64_t idle = until - first_unused_;
    if (idle >= blocks_.size()) {
      blocks_.clear();
    } else if (idle != 0) {
      blocks_.erase(blocks_.begin(), blocks_.begin() + static_cast<std::ptrdiff_t>(idle));
    }
    first_unused_ = until;
  }

  std::size_t entries_;  // 0 for a cache that has a port for writes
  int block_shift_;
  std::vector<std::uint64_t> blocks_;  // oldest first
  std::uint64_t first_unused_ = 0;     // the first cycle whose use of the port is still open
  std::uint64_t forced_ = UINT64_MAX;  // the last cycle that a write took from loads and stores
};

}  // namespace fpusim::host
