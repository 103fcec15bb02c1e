#include "host/parts/store_queue.hpp"

#include "isa/row.hpp"

namespace fpusim::host {

int bytes_accessed(const isa::Instruction& instruction) {
  return isa::goes_to_fpu(instruction.kind) ? isa::info(instruction.format).width() / 8
                                            : isa::row_of(instruction.op).bytes;
}

StoreQueue::StoreQueue(const pipeline::StoreBuffering& keys) : keys_(keys), stores_(keys.entries) {}

StoreQueue::Store& StoreQueue::add(const isa::Record& record, std::uint64_t number) {
  Store& store = stores_[next_] = {number, record.address, bytes_accessed(record.instruction), unknown, unknown};
  if (++next_ == stores_.size()) next_ = 0;
  return store;
}

void StoreQueue::commit(std::uint64_t cycle, std::uint64_t line) {
  Store& store = stores_[next_to_commit_];
  if (++next_to_commit_ == stores_.size()) next_to_commit_ = 0;
  const std::uint64_t writable = std::max({cycle, store.data, line});
  store.left = drained_ = std::max(writable + keys_.drain_latency, drained_ + keys_.drain_interval);
}

void StoreQueue::squash() {
  for (Store& store : stores_) {
    if (store.left == unknown) store = {};
  }
  next_ = next_to_commit_;
}

std::optional<StoreQueue::Match> StoreQueue::match(const isa::Record& load, std::uint64_t number,
                                                   std::uint64_t cycle) const {
  if (load.address == 0) return std::nullopt;  // from a log that shows no addresses
  std::size_t index = next_;
  for (std::size_t seen = 0; seen < stores_.size(); ++seen) {
    index = (index == 0 ? stores_.size() : index) - 1;
    const Store& store = stores_[index];
    if (store.left <= cycle) break;  // and so have all older ones
    if (store.number > number || !is_near(store, load.address)) continue;
    const int bytes = bytes_accessed(load.instruction);
    if (!matches(store, load.address, bytes)) continue;
    const bool has_all = bytes <= store.bytes && load.address - store.address <= std::uint64_t(store.bytes - bytes);
    if (!keys_.forwarding || !has_all) return Match{store.number, store.left, false};
    const std::uint64_t until = store.data == unknown ? unknown : store.data + keys_.forward_delay;
    return Match{store.number, std::min(until, store.left), true};
  }
  return std::nullopt;
}

// A store is written in its last cycle in the queue. If that is this one it slips, and so may push those behind it.
void StoreQueue::delay_writes(std::uint64_t cycle) {
  std::uint64_t earliest = 0;
  for (std::size_t seen = 0, index = next_; seen < stores_.size();
       ++seen, index = index + 1 == stores_.size() ? 0 : index + 1) {
    Store& store = stores_[index];
    if (store.left <= cycle || store.left == unknown) continue;
    drained_ = store.left = std::max({store.left, earliest, cycle + 2});
    earliest = store.left + keys_.drain_interval;
  }
}

// A quick test that nearly every store fails: no two that match begin further apart than a block and an access.
bool StoreQueue::is_near(const Store& store, std::uint64_t address) const {
  constexpr std::uint64_t widest_access = 16;
  const std::uint64_t reach = keys_.match_bytes + widest_access;
  return ((address - store.address + reach) & (UINT64_MAX >> (64 - keys_.match_bits))) <= 2 * reach;
}

// Whether the blocks that the two accesses touch overlap, as far as the low bits of their addresses tell.
bool StoreQueue::matches(const Store& store, std::uint64_t address, int bytes) const {
  const std::uint64_t within_block = keys_.match_bytes - 1;
  const std::uint64_t low_bits = UINT64_MAX >> (64 - keys_.match_bits);
  const auto starts_in = [&](std::uint64_t start, std::uint64_t other, int length) {
    const std::uint64_t first = other & ~within_block;
    return ((start - first) & low_bits) <= ((other + length - 1) | within_block) - first;
  };
  return starts_in(address, store.address, store.bytes) || starts_in(store.address, address, bytes);
}

}  // namespace fpusim::host
