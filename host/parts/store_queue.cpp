#include "host/parts/store_queue.hpp"

#include <span>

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
  const Bytes loaded{load.address, std::uint64_t(bytes_accessed(load.instruction))};
  // From the latest back to the start of the ring, and then back from its end.
  for (const std::span part : {std::span{stores_}.first(next_), std::span{stores_}.subspan(next_)}) {
    for (auto store = part.rbegin(); store != part.rend(); ++store) {
      if (store->number > number) continue;
      if (store->left <= cycle) return std::nullopt;  // and so have all older ones
      const Bytes stored{store->address, std::uint64_t(store->bytes)};
      if (matcher_.match(loaded, matcher_.blocks_of(stored))) return match(*store, stored.has_all_of(loaded));
    }
  }
  return std::nullopt;
}

StoreQueue::Match StoreQueue::match(const Store& store, bool has_all) const {
  if (!keys_.forwarding || !has_all) return {store.number, store.left, false};
  const std::uint64_t until = store.data == unknown ? unknown : store.data + keys_.forward_delay;
  return {store.number, std::min(until, store.left), true};
}

std::size_t StoreQueue::under_way(std::uint64_t cycle) const {
  std::size_t count = 0;
  while (count < stores_.size() && at_age(count + 1).left > cycle) ++count;
  return count;
}

void StoreQueue::transfer(Snapshot& snapshot) {
  snapshot.cycle(drained_, keys_.drain_interval);
  Snapshot::ring(stores_, next_, [&](Store& store) {
    if (!snapshot.cycle(store.left)) return;
    if (keys_.forwarding) snapshot.cycle(store.data, keys_.forward_delay);
    snapshot.producer(store.number);
  });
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

}  // namespace fpusim::host
