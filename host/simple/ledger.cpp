#include "host/simple/ledger.hpp"

#include <fmt/format.h>

namespace fpusim::pipeline {
namespace {

[[noreturn]] void fail(const char* field, isa::Value golden, isa::Value model, const Ledger::Entry* entry) {
  throw blame({"result", field, {"golden", fmt::format("{:#x}", golden)}, {"model", fmt::format("{:#x}", model)}},
              entry);
}

void expect(const char* field, isa::Value golden, isa::Value model, const Ledger::Entry* entry) {
  if (golden != model) fail(field, golden, model, entry);
}

}  // namespace

Mismatch blame(Mismatch mismatch, const Ledger::Entry* entry) {
  if (entry != nullptr) {
    mismatch.record = entry->record;
    mismatch.instruction_number = entry->number;
  }
  return mismatch;
}

void Ledger::enter(const isa::Record& record, std::uint64_t number, int lane, const IssueReply& reply, int latency) {
  Entry& entry = entries_[cycle_ % reach][lane];
  entry = {record, number};
  const isa::Kind kind = record.instruction.kind;
  if (reply.illegal || kind == isa::Kind::fp_illegal) {
    if (is_checked(&entry)) expect("illegal", kind == isa::Kind::fp_illegal, reply.illegal, &entry);
    if (reply.illegal) return;
  }
  Due& due = due_[(cycle_ + latency) % reach];
  if (kind == isa::Kind::fp_load) {
    due.load = &entry;
  } else if (kind == isa::Kind::fp_store) {
    due.store = &entry;
  } else {
    due.results[due.result_count++] = &entry;
  }
}

void Ledger::enter_uncounted(const IssueReply& reply) {
  Due& due = due_[(cycle_ + reply.latency) % reach];
  due.results[due.result_count++] = nullptr;
}

bool Ledger::is_checked(const Entry* entry) {
  if (entry == nullptr) return false;
  ++(entry->record.unknown ? counts_.unchecked : counts_.checked);
  return !entry->record.unknown;
}

void Ledger::check(const HostPins& pins, Due& due) {
  for (int port = 0; port < static_cast<int>(pins.result.size()); ++port) {
    const WriteBack& result = pins.result[port].read();
    const Entry* entry = result_due(port);
    expect("valid", port < due.result_count, result.valid, entry);
    if (!is_checked(entry)) continue;
    expect("rd", entry->record.instruction.rd, result.rd, entry);
    expect("value", entry->record.result, result.value, entry);
    expect("flags", entry->record.flags, result.flags, entry);
  }
  const StoreData& store = pins.store.read();
  expect("store_valid", due.store != nullptr, store.valid, due.store);
  if (is_checked(due.store)) expect("store_value", due.store->record.result, store.value, due.store);
  due.result_count = 0;
  due.store = nullptr;
}

}  // namespace fpusim::pipeline
