#include "host/out_of_order/load_store_unit.hpp"

namespace fpusim::host {
namespace {

using pipeline::LoadSpeculation;

static_assert(StoreQueue::unknown == not_yet);

bool share_bytes(const isa::Record& a, const isa::Record& b) {
  constexpr std::uint64_t widest = 16;
  if (a.address - b.address + widest > 2 * widest) return false;
  if (a.address == 0) return false;  // from a log that shows no addresses
  return a.address - b.address < static_cast<std::uint64_t>(bytes_accessed(b.instruction)) ||
         b.address - a.address < static_cast<std::uint64_t>(bytes_accessed(a.instruction));
}

constexpr auto port_is_taken = AccessAnswer::stays(Outcome::refused, Cause::store_queue_full, 0, 1, 0);

}  // namespace

LoadStoreUnit::LoadStoreUnit(const Design& design, const Backlog<isa::Record>& records, Memory& memory,
                             Counters& counters)
    : core_(design.out_of_order),
      data_may_be_late_(design.store_queue.late_data),
      records_(records),
      memory_(memory),
      counters_(counters),
      store_queue_entries_(design.store_queue.entries),
      store_queue_(design.store_queue),
      footprints_(design.store_queue),
      write_buffer_(core_),
      predictor_(core_.dependence_entries),
      loads_(most_in_flight(core_)),
      places_(most_in_flight(core_)),
      stores_(core_.reorder_buffer) {}

unsigned LoadStoreUnit::Load::notes() const {
  return flushes * AccessAnswer::flushes | was_blocked * AccessAnswer::blocked |
         (parked_on != nobody) * AccessAnswer::parked;
}

LoadStoreUnit::Load& LoadStoreUnit::load_of(std::uint64_t number) {
  Load& load = loads_[number];
  if (load.number != number) load = {number};
  return load;
}

// The load waits for the youngest dispatched store at the address with which it is paired.
[[gnu::noinline]] void LoadStoreUnit::await_paired_store(std::uint64_t number) {
  const isa::Record& load = records_[number];
  const std::optional<std::uint64_t> store_pc = predictor_.store_for(load.pc);
  for (std::uint64_t place = dispatched_stores_; store_pc && place > committed_stores_; --place) {
    const std::uint64_t store = stores_[place - 1].number;
    if (records_[store].pc != *store_pc) continue;
    predictor_.note_wait(load.pc, share_bytes(load, records_[store]));
    load_of(number).awaited_store = store;
    return;
  }
}

void LoadStoreUnit::dispatch_store(std::uint64_t number) {
  const bool waits_for_data = data_may_be_late_ && records_[number].instruction.rs2 != 0;
  places_[number] = dispatched_stores_;
  stores_[dispatched_stores_++] = {number, waits_for_data ? not_yet : 0};
}

void LoadStoreUnit::supply_data(std::uint64_t number, std::uint64_t cycle) {
  Store& store = store_of(number);
  store.data = cycle;
  if (store.issued != not_yet) store.entry->data = std::max(cycle, store.issued);
}

AccessAnswer LoadStoreUnit::issue_store(std::uint64_t number, std::uint64_t cycle) {
  Store& store = store_of(number);
  while (store.entry == nullptr) {
    const StoreQueue::Store& oldest = store_queue_.oldest();
    if (oldest.left > cycle) {
      const std::uint64_t retry = oldest.left == not_yet ? 0 : oldest.left - cycle;
      return AccessAnswer::stays(Outcome::refused, Cause::store_queue_full, 0, retry, number - oldest.number);
    }
    Store& next = stores_[queued_stores_++];
    next.entry = &store_queue_.add(records_[next.number], next.number);
    footprints_.for_each(next.entry->address, next.entry->bytes, [&](Footprints::Footprint& footprint) {
      footprint.stores_end = queued_stores_ + store_queue_entries_;
    });
  }
  if (!write_buffer_.yields_port(cycle)) return port_is_taken;

  const isa::Record& record = records_[number];
  const Memory::Access access = memory_.access(record, cycle);
  store.issued = cycle;
  store.line = access.line;
  store.entry->data = std::max(store.data, cycle);
  bool has_younger_load = false;
  footprints_.for_each(record.address, store.entry->bytes, [&](const Footprints::Footprint& footprint) {
    has_younger_load |= footprint.youngest_load > number;
  });
  const isa::Record* stale_load = has_younger_load ? issued_load_of(number) : nullptr;
  if (stale_load != nullptr) predictor_.note_violation(stale_load->pc, record.pc);
  const Marks marks = access.missed ? marks::dcache_miss : 0;
  return AccessAnswer::issues(marks, stale_load != nullptr ? AccessAnswer::flushes : 0, access.start - cycle);
}

AccessAnswer LoadStoreUnit::issue_load(std::uint64_t number, int bytes, std::uint64_t cycle) {
  const isa::Record& record = records_[number];
  bool may_meet_store = core_.load_speculation == LoadSpeculation::never;
  bool may_be_overtaken = false;
  footprints_.for_each(record.address, bytes, [&](Footprints::Footprint& footprint) {
    may_meet_store |= footprint.stores_end > queued_stores_;
    may_be_overtaken |= footprint.youngest_load > number;
    footprint.youngest_load = std::max(footprint.youngest_load, number);
  });
  Load& load = loads_[number];
  if (may_meet_store || may_be_overtaken || load.number == number) [[unlikely]] {
    return issue_with_care(load_of(number), may_be_overtaken, cycle);
  }
  load = {number};
  return take_port(load, cycle) ? read(record, cycle) : port_is_taken;
}

// A load learns that an older store is not ready only in its pipe. It then waits for the store, and issues again.
[[gnu::noinline, gnu::flatten]] AccessAnswer LoadStoreUnit::issue_with_care(Load& load, bool may_be_overtaken,
                                                                            std::uint64_t cycle) {
  const auto stay = [&](Outcome outcome, Cause cause, std::uint64_t retry, std::uint64_t store) {
    return AccessAnswer::stays(outcome, cause, load.notes(), retry, load.number - store);
  };
  if (const std::uint64_t store = unissued_store_before(load); store != nobody) {
    return stay(Outcome::refused, Cause::memory_order, 0, store);
  }
  const StoreQueue::Match older = match(load.number, cycle);
  const bool is_unknown = older.until == not_yet;
  const std::uint64_t replay = is_unknown ? 0 : std::max(older.until + core_.replay_delay, cycle) - cycle;
  if (load.parked_on != nobody) {
    if (is_unknown) return stay(Outcome::refused, Cause::none, 0, load.parked_on);
    load.parked_on = nobody;
    if (replay != 0) return stay(Outcome::refused, Cause::none, replay, load.number);
  }

  if (!take_port(load, cycle)) return port_is_taken;
  if (core_.ordered_loads && may_be_overtaken && issued_load_of(load.number) != nullptr) load.flushes = true;
  if (older.until <= cycle + core_.forward_lead)
    return read(records_[load.number], cycle, older.forwards, load.notes());
  if (is_unknown) load.parked_on = older.number;
  load.was_blocked = load.was_blocked || !older.forwards;
  return stay(Outcome::replayed, Cause::memory_order, replay, older.number);
}

// A store that the load may not pass, and whose address is unknown; or nobody.
std::uint64_t LoadStoreUnit::unissued_store_before(const Load& load) const {
  if (core_.load_speculation != LoadSpeculation::never) {
    return load.awaited_store != nobody && is_unissued(load.awaited_store) ? load.awaited_store : nobody;
  }
  for (std::uint64_t place = committed_stores_; place < dispatched_stores_; ++place) {
    const Store& store = stores_[place];
    if (store.issued == not_yet) return store.number < load.number ? store.number : nobody;
  }
  return nobody;
}

// All zeros if there is none. A store whose address is unknown cannot be matched: it will find the load when it issues.
StoreQueue::Match LoadStoreUnit::match(std::uint64_t number, std::uint64_t cycle) const {
  for (std::uint64_t before = number;;) {
    const std::optional<StoreQueue::Match> older = store_queue_.match(records_[number], before, cycle);
    if (older && !is_unissued(older->number)) return *older;
    if (!older || older->number == 0) return {};
    before = older->number - 1;
  }
}

// Whether the load has the cache's port, and so passes through its pipe.
bool LoadStoreUnit::take_port(Load& load, std::uint64_t cycle) {
  if (!write_buffer_.yields_port(cycle)) return false;
  load.has_issued = true;
  issued_loads_end_ = std::max(issued_loads_end_, load.number + 1);
  return true;
}

AccessAnswer LoadStoreUnit::read(const isa::Record& load, std::uint64_t cycle, bool forwards, unsigned notes) {
  const Memory::Access access = memory_.access(load, cycle);
  store_queue_.yield_to_load(access.start);
  const auto marks = static_cast<Marks>((access.missed ? marks::dcache_miss : 0) | (forwards ? marks::forwarded : 0));
  return AccessAnswer::issues(marks, notes, access.start - cycle, forwards ? 0 : access.line - access.start);
}

// A younger load of the same bytes that has issued already, and so may have read a stale value; or null.
[[gnu::noinline]] const isa::Record* LoadStoreUnit::issued_load_of(std::uint64_t number) const {
  for (std::uint64_t younger = number + 1; younger < issued_loads_end_; ++younger) {
    const Load& load = loads_[younger];
    if (load.number != younger || !load.has_issued) continue;
    if (share_bytes(records_[younger], records_[number])) return &records_[younger];
  }
  return nullptr;
}

void LoadStoreUnit::commit_store(std::uint64_t number, std::uint64_t cycle) {
  const Store& store = stores_[committed_stores_++];
  uncommitted_ = number + 1;
  store_queue_.commit(cycle, store.line);
  write_buffer_.add(records_[number].address, cycle);
  ++counters_[Counter::stores];
  counters_[Counter::late_stores] += store.data > store.issued;
}

void LoadStoreUnit::squash(std::uint64_t first, std::uint64_t end) {
  for (std::uint64_t number = first; number < end; ++number) loads_[number] = {};
  issued_loads_end_ = first;
  queued_stores_ = dispatched_stores_ = committed_stores_;
  store_queue_.squash();
}

}  // namespace fpusim::host
