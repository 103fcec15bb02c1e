#include "host/parts/memory.hpp"

namespace fpusim::host {

Memory::Memory(const pipeline::Design& design, Counters& counters)
    : keys_(design.cache),
      l2_latency_(design.l2.latency),
      icache_line_bytes_(design.icache.line_bytes),
      counters_(counters),
      icache_(design.icache),
      dcache_(design.cache.shape()),
      l2_(design.l2.shape),
      prefetcher_(design.prefetch, design.cache.line_bytes) {}

int Memory::fetch_lines(std::uint64_t address, int bytes) {
  last_fetched_line_ = icache_.line_of(address);
  int delay = 0;
  for (int offset = 0; offset < bytes; offset += icache_line_bytes_) {
    if (!icache_.touch(address + offset)) delay += refill_latency(address + offset);
  }
  counters_[Counter::icache_misses] += delay > 0;
  return delay;
}

Memory::Access Memory::access_cache(const isa::Record& record, std::uint64_t cycle) {
  ++counters_[Counter::dcache_accesses];
  cycle = std::max(cycle, blocked_until_);
  while (!refills_.empty() && refills_.front().arrival <= cycle) refills_.erase(refills_.begin());

  const isa::Kind kind = record.instruction.kind;
  const bool only_writes = kind == isa::Kind::store || kind == isa::Kind::fp_store;
  const bool writes = only_writes || kind == isa::Kind::atomic;
  Access access{cycle, cycle, false};
  if (dcache_.use(record.address, writes)) {
    const auto refill = std::ranges::find(refills_, dcache_.line_of(record.address), &Refill::line);
    if (refill != refills_.end()) access.line = refill->arrival;
  } else {
    ++counters_[Counter::dcache_misses];
    access = !only_writes || keys_.write_allocate ? miss(record.address, writes, cycle) : Access{cycle, cycle, true};
  }
  if (keys_.misses == 0) access.start = blocked_until_ = access.line;

  if (prefetcher_.exists() && !only_writes) {
    prefetcher_.observe(record.pc, record.address, [&](std::uint64_t ahead) { prefetch(ahead, access.start); });
  }
  return access;
}

Memory::Access Memory::miss(std::uint64_t address, bool writes, std::uint64_t cycle) {
  if (keys_.misses > 0 && std::ssize(refills_) >= keys_.misses) {
    cycle = blocked_until_ = refills_.front().arrival;
    refills_.erase(refills_.begin());
  }
  counters_[Counter::overlapped_misses] += !refills_.empty() && refills_.back().arrival > cycle;
  return {cycle, begin_refill(address, writes, cycle), true};
}

// A prefetch that finds no room for a miss is dropped. A cache that blocks has room for one.
void Memory::prefetch(std::uint64_t address, std::uint64_t cycle) {
  while (!refills_.empty() && refills_.front().arrival <= cycle) refills_.erase(refills_.begin());
  if (std::ssize(refills_) >= std::max(keys_.misses, 1) || dcache_.holds(address)) return;
  ++counters_[Counter::prefetches];
  begin_refill(address, false, cycle);
}

// Gives the cycle of the line's arrival. Lines come over one bus, in the order asked.
std::uint64_t Memory::begin_refill(std::uint64_t address, bool writes, std::uint64_t cycle) {
  if (dcache_.fill(address, writes)) cycle += keys_.write_back_penalty;
  const std::uint64_t arrival = std::max(cycle + refill_latency(address), next_arrival_);
  next_arrival_ = arrival + keys_.refill_interval;
  refills_.push_back({dcache_.line_of(address), arrival});
  return arrival;
}

int Memory::refill_latency(std::uint64_t address) {
  if (!l2_.exists()) return keys_.miss_penalty;
  ++counters_[Counter::l2_accesses];
  if (l2_.touch(address)) return l2_latency_;
  ++counters_[Counter::l2_misses];
  return l2_latency_ + keys_.miss_penalty;
}

}  // namespace fpusim::host
