#include "host/parts/memory.hpp"

namespace fpusim::host {
namespace {

pipeline::CacheShape data_cache_of(const pipeline::Design& design) {
  pipeline::CacheShape shape = design.cache.shape();
  if (design.host.kind == pipeline::HostKind::simple) shape.replacement = pipeline::Replacement::least_recent;
  return shape;
}

}  // namespace

Memory::Memory(const pipeline::Design& design, Counters& counters)
    : keys_(design.cache),
      l2_latency_(design.l2.latency),
      icache_line_bytes_(design.icache.line_bytes),
      counters_(counters),
      icache_(design.icache),
      dcache_(data_cache_of(design)),
      l2_(design.l2.shape),
      prefetcher_(design.prefetch, design.cache.line_bytes),
      refills_(std::bit_ceil(keys_.misses + 2U)),
      plain_from_(dcache_.keeps_order() || keys_.write_back_penalty != 0 || prefetcher_.exists() ? UINT64_MAX : 0),
      is_simple_(is_simple()) {}

int Memory::fetch_lines(std::uint64_t address, int bytes) {
  last_fetched_line_ = icache_.line_of(address);
  int delay = 0;
  for (int offset = 0; offset < bytes; offset += icache_line_bytes_) {
    if (icache_.touch(address + offset)) continue;
    delay += refill_latency(address + offset);
    ++icache_version_;
  }
  counters_[Counter::icache_misses] += delay > 0;
  return delay;
}

bool Memory::holds_code(std::uint64_t address, int bytes) const {
  for (int offset = 0; offset < bytes; offset += icache_line_bytes_) {
    if (!icache_.holds(address + offset)) return false;
  }
  return icache_.holds(address + bytes - 1);
}

inline void Memory::block_until(std::uint64_t cycle) {
  blocked_until_ = cycle;
  plain_from_ = std::max(plain_from_, cycle);
}

[[gnu::noinline, gnu::flatten]] Memory::Delays Memory::look_up_in_any(Use use, std::uint64_t pc, std::uint64_t address,
                                                                      std::uint64_t cycle) {
  if (!has_dcache()) return 0;
  const std::uint64_t line = dcache_.line_of(address);
  const CacheTags::Slot guess = dcache_.guess(line);
  return look_up_fully(use, pc, address, dcache_.is_in(guess, line) ? guess : dcache_.find(line), cycle);
}

// The same code, compiled again with what it may assume, is a third shorter. A run spends much of its time here.
[[gnu::noinline, gnu::flatten]] Memory::Delays Memory::look_up_in_simple(Use use, std::uint64_t address,
                                                                         std::uint64_t cycle) {
  if (!is_simple()) __builtin_unreachable();
  return look_up_fully(use, 0, address, dcache_.find(dcache_.line_of(address)), cycle);
}

inline bool Memory::is_simple() const {
  return dcache_.is_simple() && keys_.misses > 0 && keys_.write_back_penalty == 0 && !l2_.exists() &&
         !prefetcher_.exists();
}

inline Memory::Delays Memory::look_up_fully(Use use, std::uint64_t pc, std::uint64_t address, CacheTags::Slot slot,
                                            std::uint64_t cycle) {
  const std::uint64_t line = dcache_.line_of(address);
  const std::uint64_t taken = std::max(cycle, blocked_until_);
  Access access = slot != CacheTags::absent ? hit(use, line, slot, taken) : miss(use, address, taken);
  if (keys_.misses == 0) block_until(access.start = access.line);
  if (prefetcher_.exists() && use != Use::write) follow_stride(pc, address, access.start);
  return delays_of(access, cycle);
}

inline Memory::Access Memory::hit(Use use, std::uint64_t line, CacheTags::Slot slot, std::uint64_t cycle) {
  dcache_.use(slot, dirties(use));
  Access access{cycle, cycle, false};
  if (last_arrivals_[line % last_arrivals_.size()] <= cycle) return access;
  // A line that was evicted on its way may be asked for twice. The earlier counts.
  for (std::size_t age = 0; age <= refill_mask_ && refill(age).arrival > cycle; ++age) {
    if (refill(age).line == line) access.line = refill(age).arrival;
  }
  return access;
}

inline Memory::Access Memory::miss(Use use, std::uint64_t address, std::uint64_t cycle) {
  ++counters_[Counter::dcache_misses];
  if (use == Use::write && !keys_.write_allocate) return {cycle, cycle, true};
  if (keys_.misses > 0) block_until(cycle = std::max(cycle, refill(keys_.misses - 1).arrival));
  counters_[Counter::overlapped_misses] += latest_refill_.arrival > cycle;
  return {cycle, begin_refill(address, dirties(use), cycle), true};
}

[[gnu::noinline, gnu::flatten]] void Memory::follow_stride(std::uint64_t pc, std::uint64_t address,
                                                           std::uint64_t cycle) {
  prefetcher_.observe(pc, address, [&](std::uint64_t ahead) { return prefetch(ahead, cycle); });
}

// A prefetch that finds no room for a miss is dropped. A cache that blocks has room for one.
inline bool Memory::prefetch(std::uint64_t address, std::uint64_t cycle) {
  if (refill(std::max(keys_.misses, 1) - 1).arrival > cycle) return false;
  if (dcache_.holds(address)) return true;
  ++counters_[Counter::prefetches];
  begin_refill(address, false, cycle);
  return true;
}

// Gives the cycle of the line's arrival. Lines come over one bus, in the order asked.
std::uint64_t Memory::begin_refill(std::uint64_t address, bool writes, std::uint64_t cycle) {
  const std::uint64_t line = dcache_.line_of(address);
  const CacheTags::Slot slot = dcache_.fill(line);
  if (keys_.write_back_penalty != 0 && dcache_.exchange_dirt(slot, writes)) cycle += keys_.write_back_penalty;
  if (prefetcher_.exists()) prefetcher_.note_eviction(dcache_.last_evicted());
  const std::uint64_t arrival = std::max(cycle + refill_latency(address), next_arrival_);
  next_arrival_ = arrival + keys_.refill_interval;
  plain_from_ = std::max(plain_from_, latest_refill_.arrival);
  latest_refill_ = {line, arrival};
  last_arrivals_[line % last_arrivals_.size()] = arrival;
  refills_[++refill_count_ & refill_mask_] = {line, arrival};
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
