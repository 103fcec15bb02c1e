// What a host's parts count.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace fpusim::host {

enum class Counter : std::uint8_t {
  branches,  // conditional ones
  branch_mispredictions,
  jumps,  // with calls, but not returns
  jump_mispredictions,
  returns,
  return_mispredictions,
  target_lookups,  // taken branches and jumps that were predicted rightly, and not by the return stack
  target_misses,   // those whose target was found only by decoding
  fetch_blocks,
  icache_accesses,
  icache_misses,
  dcache_accesses,
  dcache_misses,      // accesses that found their line neither in the cache nor on its way
  overlapped_misses,  // those that began while another line was on its way
  l2_accesses,
  l2_misses,
  prefetches,
  loads,
  forwarded_loads,   // took their data from the store queue
  blocked_loads,     // matched a store that could not forward, and waited until it had left
  order_violations,  // loads that ran before an older store to their address, and ran again
  stores,
  late_stores,  // issued before their data was ready
};
inline constexpr int counter_count = static_cast<int>(Counter::late_stores) + 1;
inline constexpr std::array<std::string_view, counter_count> counter_names{"branches",
                                                                           "branch_mispredictions",
                                                                           "jumps",
                                                                           "jump_mispredictions",
                                                                           "returns",
                                                                           "return_mispredictions",
                                                                           "target_lookups",
                                                                           "target_misses",
                                                                           "fetch_blocks",
                                                                           "icache_accesses",
                                                                           "icache_misses",
                                                                           "dcache_accesses",
                                                                           "dcache_misses",
                                                                           "overlapped_misses",
                                                                           "l2_accesses",
                                                                           "l2_misses",
                                                                           "prefetches",
                                                                           "loads",
                                                                           "forwarded_loads",
                                                                           "blocked_loads",
                                                                           "order_violations",
                                                                           "stores",
                                                                           "late_stores"};

struct Counters {
  std::array<std::uint64_t, counter_count> values{};

  std::uint64_t& operator[](Counter counter) { return values[static_cast<std::size_t>(counter)]; }
  std::uint64_t operator[](Counter counter) const { return values[static_cast<std::size_t>(counter)]; }
  Counters& operator+=(const Counters& other) {
    for (int counter = 0; counter < counter_count; ++counter) values[counter] += other.values[counter];
    return *this;
  }
  bool operator==(const Counters&) const = default;
};

}  // namespace fpusim::host
