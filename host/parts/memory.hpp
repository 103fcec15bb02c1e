// The L1 instruction and data caches, the L2 behind both, the lines on their way, and the prefetcher.
//
// A line's tag is installed when its miss begins, and an access to it waits for the rest of the miss. An access is
// looked up by its first byte.
#pragma once

#include "host/events/counters.hpp"
#include "host/parts/cache_tags.hpp"
#include "host/parts/stride_prefetcher.hpp"
#include "isa/record.hpp"
#include "pipeline/design/design.hpp"

namespace fpusim::host {

class Memory {
 public:
  struct Access {
    std::uint64_t
        start;           // the cycle in which the cache takes the access: later than asked if it has no room for a miss
    std::uint64_t line;  // the first cycle, from `start` on, in which the line is there
    bool missed;
  };

  Memory(const pipeline::Design& design, Counters& counters);

  // The cycles that a fetch of these bytes loses to the instruction cache.
  int fetch(std::uint64_t address, int bytes) {
    if (!icache_.exists()) return 0;
    ++counters_[Counter::icache_accesses];
    return icache_.line_of(address) == last_fetched_line_ ? 0 : fetch_lines(address, bytes);
  }

  // A load, a store or an atomic, offered in `cycle`. Cycles should not go back from one call to the next.
  Access access(const isa::Record& record, std::uint64_t cycle) {
    return dcache_.exists() ? access_cache(record, cycle) : Access{cycle, cycle, false};
  }

 private:
  struct Refill {
    std::uint64_t line;
    std::uint64_t arrival;
  };

  int fetch_lines(std::uint64_t address, int bytes);
  Access access_cache(const isa::Record& record, std::uint64_t cycle);
  Access miss(std::uint64_t address, bool writes, std::uint64_t cycle);
  void prefetch(std::uint64_t address, std::uint64_t cycle);
  std::uint64_t begin_refill(std::uint64_t address, bool writes, std::uint64_t cycle);
  int refill_latency(std::uint64_t address);

  pipeline::Cache keys_;
  int l2_latency_;
  int icache_line_bytes_;
  Counters& counters_;
  CacheTags icache_;
  CacheTags dcache_;
  CacheTags l2_;
  StridePrefetcher prefetcher_;

  std::uint64_t last_fetched_line_ = UINT64_MAX;
  std::vector<Refill> refills_;      // the data cache's lines on their way, the first to arrive first
  std::uint64_t next_arrival_ = 0;   // the earliest for a new refill
  std::uint64_t blocked_until_ = 0;  // the cache takes no access before this cycle
};

}  // namespace fpusim::host
