// The L1 instruction and data caches, the L2 behind both, the lines on their way, and the prefetcher.
//
// A line's tag is installed when its miss begins, and an access to it waits for the rest of the miss. An access is
// looked up by its first byte.
#pragma once

#include "host/events/counters.hpp"
#include "host/parts/cache_tags.hpp"
#include "host/parts/stride_prefetcher.hpp"
#include "pipeline/timing/rules.hpp"

namespace fpusim::host {

class Memory {
 public:
  struct Access {
    std::uint64_t start;  // in which the cache takes the access: later than asked if it has no room for a miss
    std::uint64_t line;   // the first cycle, from `start` on, in which the line is there
    bool missed;
  };

  // An Access, counted from the cycle asked for, in one word: 0 for a plain hit.
  using Delays = std::uint64_t;
  static Delays delays_of(const Access& access, std::uint64_t cycle) {
    return (access.start - cycle) << 32 | (access.line - cycle) << 1 | std::uint64_t{access.missed};
  }
  static Access access_from(Delays delays, std::uint64_t cycle) {
    return {cycle + (delays >> 32), cycle + (delays >> 1 & INT32_MAX), (delays & 1) != 0};
  }

  enum class Use : std::uint8_t { read, write, read_and_write };
  static constexpr Use use_of(isa::Kind kind) {
    if (kind == isa::Kind::atomic) return Use::read_and_write;
    return kind == isa::Kind::store || kind == isa::Kind::fp_store ? Use::write : Use::read;
  }

  Memory(const pipeline::Design& design, Counters& counters);

  bool has_icache() const { return icache_.exists(); }
  bool has_dcache() const { return dcache_.exists(); }

  // The cycles that a fetch of these bytes loses to the instruction cache.
  int fetch(std::uint64_t address, int bytes) {
    if (!icache_.exists() || icache_.line_of(address) == last_fetched_line_) return 0;
    return fetch_lines(address, bytes);
  }
  bool holds_code(std::uint64_t address, int bytes) const;
  bool fetch_hits_change_nothing() const { return icache_.exists() && !icache_.keeps_order(); }
  // Changes whenever the instruction cache gets a line. It is never 0.
  std::uint64_t icache_version() const { return icache_version_; }

  // A load, a store or an atomic, offered in `cycle`. Cycles should not go back from one call to the next.
  Access access(const isa::Record& record, std::uint64_t cycle) {
    if (!has_dcache()) return {cycle, cycle, false};
    ++counters_[Counter::dcache_accesses];
    return access_from(look_up(use_of(record.instruction.kind), record.pc, record.address, cycle), cycle);
  }
  // The same, for a caller that counts the accesses itself.
  [[gnu::always_inline]] Delays look_up(Use use, const std::uint64_t& pc, std::uint64_t address, std::uint64_t cycle) {
    const std::uint64_t line = dcache_.line_of(address);
    const bool is_plain = cycle >= plain_from_ && dcache_.is_in(dcache_.guess(line), line) &&
                          (line != latest_refill_.line || cycle >= latest_refill_.arrival);
    if (is_plain) return 0;
    return is_simple_ ? look_up_in_simple(use, address, cycle) : look_up_in_any(use, pc, address, cycle);
  }

  // The simple host has only a data cache, and waits for each line.
  bool serves(const isa::Record& record) const {
    return has_dcache() && pipeline::uses_memory(record.instruction.kind);
  }
  bool would_miss(const isa::Record& record) const { return serves(record) && !dcache_.holds(record.address); }
  // Whether the address hits. If not, its line is filled.
  [[gnu::always_inline]] bool touch(std::uint64_t address) {
    ++counters_[Counter::dcache_accesses];
    if (dcache_.touch(address)) return true;
    ++counters_[Counter::dcache_misses];
    return false;
  }

 private:
  struct Refill {
    std::uint64_t line = 0;
    std::uint64_t arrival = 0;
  };

  int fetch_lines(std::uint64_t address, int bytes);
  bool is_simple() const;
  bool dirties(Use use) const { return use != Use::read && keys_.write_back_penalty != 0; }  // if that matters
  Delays look_up_in_any(Use use, std::uint64_t pc, std::uint64_t address, std::uint64_t cycle);
  Delays look_up_in_simple(Use use, std::uint64_t address, std::uint64_t cycle);
  Delays look_up_fully(Use use, std::uint64_t pc, std::uint64_t address, CacheTags::Slot slot, std::uint64_t cycle);
  Access hit(Use use, std::uint64_t line, CacheTags::Slot slot, std::uint64_t cycle);
  Access miss(Use use, std::uint64_t address, std::uint64_t cycle);
  void block_until(std::uint64_t cycle);
  void follow_stride(std::uint64_t pc, std::uint64_t address, std::uint64_t cycle);
  bool prefetch(std::uint64_t address, std::uint64_t cycle);
  std::uint64_t begin_refill(std::uint64_t address, bool writes, std::uint64_t cycle);
  int refill_latency(std::uint64_t address);
  // Lines arrive in the order asked. The latest has the age 0.
  const Refill& refill(std::size_t age) const { return refills_[(refill_count_ - age) & refill_mask_]; }

  pipeline::Cache keys_;
  int l2_latency_;
  int icache_line_bytes_;
  Counters& counters_;
  CacheTags icache_;
  CacheTags dcache_;
  CacheTags l2_;
  StridePrefetcher prefetcher_;

  std::uint64_t last_fetched_line_ = UINT64_MAX;
  std::uint64_t icache_version_ = 1;
  std::vector<Refill> refills_;  // a ring, with room for all that can be on their way
  std::size_t refill_mask_ = refills_.size() - 1;
  std::size_t refill_count_ = 0;
  Refill latest_refill_;
  std::array<std::uint64_t, 64> last_arrivals_{};  // by the low bits of a line, to spare most hits a search
  std::uint64_t next_arrival_ = 0;                 // the earliest for a new refill
  std::uint64_t blocked_until_ = 0;                // the cache takes no access before this cycle
  // From this cycle it is not blocked, and no line is on its way but the latest. That is never, if a hit leaves a mark:
  // in the order of use, in a dirty bit that matters, or in the prefetcher.
  std::uint64_t plain_from_;
  bool is_simple_;
};

}  // namespace fpusim::host
