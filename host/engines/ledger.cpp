#include "host/engines/ledger.hpp"

#include <fmt/format.h>

namespace fpusim::host {
namespace {

[[noreturn]] void fail(const char* field, isa::Value golden, isa::Value model, const Ledger::Entry* entry) {
  throw blame({"result", field, {"golden", fmt::format("{:#x}", golden)}, {"model", fmt::format("{:#x}", model)}},
              entry);
}

void expect(const char* field, isa::Value golden, isa::Value model, const Ledger::Entry* entry) {
  if (golden != model) fail(field, golden, model, entry);
}

}  // namespace

void Ledger::on_issue(const isa::Record& record, std::uint64_t number, int slot, const pipeline::IssueReply& reply,
                      int latency) {
  Entry& entry = entries_[cycle_ % reach][slot];
  entry = {record, number};
  const isa::Kind kind = record.instruction.kind;
  if (reply.illegal || kind == isa::Kind::fp_illegal) {
    if (is_checked(&entry)) expect("illegal", kind == isa::Kind::fp_illegal, reply.illegal, &entry);
    if (reply.illegal) return;
  }
  Due& due = due_[(cycle_ + latency) % reach];
  if (kind == isa::Kind::fp_store) {
    due.store = &entry;
  } else if (divider_.exact_exit && (kind == isa::Kind::fp_divide || kind == isa::Kind::fp_square_root)) {
    due.add(shared_ports_ + take_divider(latency), &entry);
  } else if (kind != isa::Kind::fp_load) {
    due.add(due.next_shared_port(), &entry);
  }
}

// Gives the first copy that is free.
int Ledger::take_divider(int latency) {
  int copy = 0;
  while (copy + 1 < divider_.count && divider_free_[copy] > cycle_) ++copy;
  divider_free_[copy] = cycle_ + latency - divider_.overlap;
  return copy;
}

void Ledger::on_fcsr_setup(const pipeline::IssueReply& reply) {
  Due& due = due_[(cycle_ + reply.latency) % reach];
  due.add(due.next_shared_port(), nullptr);
}

void Ledger::on_cycle_end(const pipeline::HostPins& pins) {
  Due& due = due_[cycle_ % reach];
  if (due.ports != 0 || due.store != nullptr || pipeline::has_output(pins)) {
    check(pins, due);
  }
  ++cycle_;
}

// Also counts the entry, as checked or not.
bool Ledger::is_checked(const Entry* entry) {
  if (entry == nullptr) return false;
  ++(entry->record.unknown ? counts_.unchecked : counts_.checked);
  return !entry->record.unknown;
}

void Ledger::check(const pipeline::HostPins& pins, Due& due) {
  for (int port = 0; port < static_cast<int>(pins.result.size()); ++port) {
    const pipeline::WriteBack& result = pins.result[port].read();
    const Entry* entry = result_due(port);
    expect("valid", due.ports >> port & 1, result.valid, entry);
    if (!is_checked(entry)) continue;
    expect("rd", entry->record.instruction.rd, result.rd, entry);
    expect("value", entry->record.result, result.value, entry);
    expect("flags", entry->record.flags, result.flags, entry);
  }
  const pipeline::StoreData& store = pins.store.read();
  expect("store_valid", due.store != nullptr, store.valid, due.store);
  if (is_checked(due.store)) expect("store_value", due.store->record.result, store.value, due.store);
  due = {};
}

}  // namespace fpusim::host
