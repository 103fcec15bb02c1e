#include "host/out_of_order/load_store_unit.hpp"

namespace fpusim::host {
namespace {

using pipeline::LoadSpeculation;
using Outcome = Attempt::Outcome;

bool may_share_bytes(std::uint64_t a, std::uint64_t b) {
  constexpr std::uint64_t widest = 16;
  return a - b + widest <= 2 * widest;
}

bool share_bytes(const isa::Record& a, const isa::Record& b) {
  if (a.address == 0) return false;  // from a log that shows no addresses
  return a.address - b.address < static_cast<std::uint64_t>(bytes_accessed(b.instruction)) ||
         b.address - a.address < static_cast<std::uint64_t>(bytes_accessed(a.instruction));
}

Attempt wait_for_port(InFlight& op, std::uint64_t cycle) {
  op.blocked = Cause::store_queue_full;
  return {Outcome::refused, cycle + 1};
}

}  // namespace

LoadStoreUnit::LoadStoreUnit(const Design& design, const pipeline::OutOfOrder& core, ReorderBuffer& window,
                             Memory& memory, Counters& counters)
    : core_(core),
      depth_(access_depth(design.host)),
      window_(window),
      memory_(memory),
      counters_(counters),
      store_queue_(design.store_queue),
      write_buffer_(core),
      predictor_(core.dependence_entries),
      loads_(core.reorder_buffer),
      stores_(core.reorder_buffer) {}

void LoadStoreUnit::dispatch(InFlight& op) {
  AccessProgress& access = op.access;
  access.older_loads = dispatched_loads_;
  access.has_issued = access.is_parked = access.was_blocked = false;
  if (op.work == Work::store) {
    access.data = op.plan.late_data != 0 ? not_yet : 0;
    access.entry = nullptr;
    stores_[dispatched_stores_++] = &op;
    return;
  }
  access.awaited_store = nobody;
  loads_[dispatched_loads_++] = {op.record->address, &op};
  if (core_.load_speculation == LoadSpeculation::predicted) predict_dependence(op);
}

void LoadStoreUnit::predict_dependence(InFlight& load) {
  const std::optional<std::uint64_t> store_pc = predictor_.store_for(load.record->pc);
  if (!store_pc) return;
  for (std::uint64_t place = dispatched_stores_; place > committed_stores_; --place) {
    const InFlight& store = *stores_[place - 1];
    if (store.record->pc != *store_pc) continue;
    load.access.awaited_store = store.number;
    predictor_.note_wait(load.record->pc, share_bytes(*load.record, *store.record));
    return;
  }
}

void LoadStoreUnit::supply_data(InFlight& store, std::uint64_t cycle) {
  store.access.data = cycle;
  if (store.access.has_issued) store.access.entry->data = std::max(cycle, store.issue.cycle);
}

Attempt LoadStoreUnit::issue_store(InFlight& store, std::uint64_t cycle) {
  while (store.access.entry == nullptr) {
    const StoreQueue::Store& oldest = store_queue_.oldest();
    if (oldest.left > cycle) {
      store.blocked = {Cause::store_queue_full, oldest.number};
      return {Outcome::refused, oldest.left == not_yet ? 0 : oldest.left};
    }
    InFlight& next = *stores_[queued_stores_++];
    next.access.entry = &store_queue_.add(*next.record, next.number);
  }

  if (!write_buffer_.yields_port(cycle)) return wait_for_port(store, cycle);

  const Memory::Access access = memory_.access(*store.record, cycle);
  store.set_issue(cycle, 1, 1, Unit::none, access.missed ? marks::dcache_miss : Marks{});
  store.access.has_issued = true;
  store.access.line = access.line;
  supply_data(store, store.access.data);
  store.set_result(access.start + depth_, Cause::cache_miss);
  store.completes = store.finishes = access.start + depth_;
  check_younger_loads(store);
  return {};
}

// A load learns that an older store is not ready only in its pipe. It then waits for the store, and issues again.
Attempt LoadStoreUnit::issue_load(InFlight& load, std::uint64_t cycle) {
  if (load.access.older_loads - committed_loads_ >= static_cast<std::uint64_t>(core_.load_queue)) {
    load.blocked = Cause::window_full;
    return {Outcome::refused};
  }
  if (const std::uint64_t store = unissued_store_before(load); store != nobody) {
    load.blocked = {Cause::memory_order, store};
    return {Outcome::refused};
  }

  if (load.access.is_parked && is_still_unknown(load)) return {Outcome::refused};

  const std::optional<StoreQueue::Match> older = match(load, cycle);
  const std::uint64_t until = older ? older->until : 0;
  const std::uint64_t replay = until == not_yet ? 0 : std::max(until + core_.replay_delay, cycle);
  if (load.access.is_parked) {
    load.access.is_parked = until == not_yet;
    if (replay != cycle) return {Outcome::refused, replay};
  }

  if (!write_buffer_.yields_port(cycle)) return wait_for_port(load, cycle);
  load.access.has_issued = true;
  issued_loads_end_ = std::max(issued_loads_end_, load.access.older_loads + 1);
  if (core_.ordered_loads) check_younger_loads(load);
  if (until <= cycle + core_.forward_lead) {
    read(load, cycle, older && older->forwards);
    return {};
  }
  load.blocked = {Cause::memory_order, older->number};
  load.access.is_parked = until == not_yet;
  load.access.parked_on = older->number;
  load.access.was_blocked = load.access.was_blocked || !older->forwards;
  return {Outcome::replayed, replay};
}

// Whether the store that a parked load waits for can still not tell how long: it lacks its data, or has to leave first.
bool LoadStoreUnit::is_still_unknown(const InFlight& load) {
  const std::uint64_t store = load.access.parked_on;
  return window_.holds(store) && (load.access.was_blocked || window_[store].access.data == not_yet);
}

// A store that the load may not pass, and whose address is unknown; or nobody.
std::uint64_t LoadStoreUnit::unissued_store_before(const InFlight& load) {
  if (core_.load_speculation != LoadSpeculation::never) {
    const std::uint64_t store = load.access.awaited_store;
    return store != nobody && window_.holds(store) && !window_[store].access.has_issued ? store : nobody;
  }
  for (std::uint64_t place = committed_stores_; place < dispatched_stores_; ++place) {
    const InFlight& store = *stores_[place];
    if (!store.access.has_issued) return store.number < load.number ? store.number : nobody;
  }
  return nobody;
}

// A store whose address is unknown cannot be matched: it will find the load when it issues.
std::optional<StoreQueue::Match> LoadStoreUnit::match(const InFlight& load, std::uint64_t cycle) {
  for (std::uint64_t before = load.number;;) {
    const std::optional<StoreQueue::Match> older = store_queue_.match(*load.record, before, cycle);
    if (!older || !window_.holds(older->number) || window_[older->number].access.has_issued) return older;
    if (older->number == 0) return std::nullopt;
    before = older->number - 1;
  }
}

void LoadStoreUnit::read(InFlight& load, std::uint64_t cycle, bool forwards) {
  const Memory::Access access = memory_.access(*load.record, cycle);
  store_queue_.yield_to_load(access.start);
  const std::uint64_t begun = forwards ? access.start : access.line;
  const std::uint64_t written = begun + load.plan.load_latency;
  const auto marks = static_cast<Marks>((access.missed ? marks::dcache_miss : 0) | (forwards ? marks::forwarded : 0));
  load.set_issue(cycle, saturated_latency(written - cycle), 1, Unit::none, marks);
  load.set_result(written + load.plan.read_delay, begun > cycle ? Cause::cache_miss : Cause::load_use);
  load.finishes = std::max(written, access.start + depth_);
  load.completes = core_.early_commit ? access.start + depth_ : load.finishes;
}

// A younger load of the same bytes that has issued already may have read a stale value.
void LoadStoreUnit::check_younger_loads(InFlight& op) {
  const bool is_store = op.work == Work::store;
  for (std::uint64_t place = op.access.older_loads + !is_store; place < issued_loads_end_; ++place) {
    if (!may_share_bytes(loads_[place].address, op.record->address)) continue;
    const InFlight& load = *loads_[place].op;
    if (!load.access.has_issued || !share_bytes(*load.record, *op.record)) continue;
    op.flushes = true;
    if (is_store) predictor_.note_violation(load.record->pc, op.record->pc);
    return;
  }
}

void LoadStoreUnit::commit(const InFlight& op, std::uint64_t cycle) {
  counters_[Counter::order_violations] += op.flushes;
  if (op.work == Work::load) {
    ++committed_loads_;
    ++counters_[Counter::loads];
    counters_[Counter::forwarded_loads] += (op.issue.marks & marks::forwarded) != 0;
    counters_[Counter::blocked_loads] += op.access.was_blocked;
    return;
  }
  ++committed_stores_;
  store_queue_.commit(cycle, op.access.line);
  write_buffer_.add(op.record->address, cycle);
  ++counters_[Counter::stores];
  counters_[Counter::late_stores] += op.access.data > op.issue.cycle;
}

void LoadStoreUnit::squash() {
  issued_loads_end_ = dispatched_loads_ = committed_loads_;
  queued_stores_ = dispatched_stores_ = committed_stores_;
  store_queue_.squash();
}

}  // namespace fpusim::host
