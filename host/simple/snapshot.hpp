// The timing state as bytes. A class lists its state once, in transfer(snapshot), for both directions.
//
// Cycles are counted from `base`, that of the last issue. Nothing issues before it, so all earlier cycles are as good
// as it is. That makes the snapshots at two passes of a loop equal, once the loop has settled.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "pipeline/design/design.hpp"

namespace fpusim::pipeline {

static_assert(max_host_latency + 2 < 256 && max_divide_latency + 2 < 256, "a byte must hold the longest wait");

struct SnapshotWriter {
  std::uint64_t base;
  std::string bytes{};

  void cycle(std::uint64_t value) { byte(std::max(value, base) - base); }
  void byte(auto value) { bytes += static_cast<char>(value); }
};

struct SnapshotReader {
  std::uint64_t base;
  const char* next;

  void cycle(std::uint64_t& value) { value = base + static_cast<std::uint8_t>(*next++); }
  template <class T>
  void byte(T& value) {
    value = static_cast<T>(static_cast<std::uint8_t>(*next++));
  }
};

}  // namespace fpusim::pipeline
