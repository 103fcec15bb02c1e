// The timing state as bytes. A class lists its state once, in transfer(snapshot), for both directions.
//
// Cycles are counted from `base`, the cycle of the last issue. Nothing can issue before that, so every earlier cycle is
// saved as `base`. That makes the snapshots at two passes of a loop equal, once the loop has settled.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "pipeline/design/design.hpp"

namespace fpusim::host {

static_assert(pipeline::max_host_latency + 2 < 256 && pipeline::max_divide_latency + 2 < 256,
              "a byte must hold the longest wait");

struct SnapshotWriter {
  std::uint64_t base;
  std::string bytes{};

  void cycle(std::uint64_t value) { byte(std::max(value, base) - base); }
  void byte(auto value) { bytes += static_cast<char>(value); }
  void two_bytes(std::uint64_t value) {
    byte(value);
    byte(value >> 8);
  }
};

struct SnapshotReader {
  std::uint64_t base;
  const char* next;

  void cycle(std::uint64_t& value) { value = base + static_cast<std::uint8_t>(*next++); }
  template <class T>
  void byte(T& value) {
    value = static_cast<T>(static_cast<std::uint8_t>(*next++));
  }
  void two_bytes(std::uint64_t& value) {
    value = static_cast<std::uint8_t>(*next++);
    value += 256U * static_cast<std::uint8_t>(*next++);
  }
};

}  // namespace fpusim::host
