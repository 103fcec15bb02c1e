// Renaming: which instruction gives each source its value.
//
// Values are in the records, so physical registers are only counted, as Room. A commit frees one: that of the value
// which the instruction overwrote.
#pragma once

#include "host/out_of_order/reorder_buffer.hpp"

namespace fpusim::host {

class Renamer {
 public:
  explicit Renamer(ReorderBuffer& window) : window_(window) {
    committed_.fill({.readable = {0, Cause::integer_dependency}});  // of a wait to cross to the FPU
    squash();
  }
  Renamer(const Renamer&) = delete;

  // The value of a source of the instruction that is being dispatched. If that is not known yet, publish() will tell.
  const Result* read(InFlight& op, SourceKind source, isa::Register reg) {
    Result& value = *latest_[reg];
    if (value.readable.until != not_yet) return &value;
    op.next_reader[static_cast<std::size_t>(source)] = std::exchange(value.first_reader, {op.slot, source});
    return nullptr;
  }

  // For a source of `reader`, which is being dispatched in a group that began with the instruction `first`. If a move
  // of that group writes the register, this is the one that the move copies, unless that has been written since.
  isa::Register past_move(isa::Register reg, const InFlight& reader, std::uint64_t first) const {
    std::uint64_t written = 0;  // a bit for each register
    for (std::uint64_t number = reader.number; number > first; --number) {
      const Plan& older = window_[number - 1].plan;
      written |= std::uint64_t{1} << older.rd;
      if (older.rd == reg) return older.copied != 0 && (written >> older.copied & 1) == 0 ? older.copied : reg;
    }
    return reg;
  }

  // Nothing reads x0 here, so it may be written like any register.
  void write(InFlight& op) {
    op.result.readable.until = not_yet;
    op.result.first_reader = {};
    op.result.addend_lead = 0;
    latest_[op.plan.rd] = latest_[op.plan.halves.rd] = &op.result;
  }

  // Calls tell(reader, source) for each source that has waited for the result.
  void publish(const InFlight& writer, const auto& tell) {
    for (Reader link = writer.result.first_reader; link.slot != Reader::end;) {
      InFlight& reader = window_[link.slot];
      tell(reader, link.source);
      link = reader.next_reader[static_cast<std::size_t>(link.source)];
    }
  }

  void commit(const InFlight& op) {
    commit(op.plan.rd, op.result);
    if (op.plan.halves.rd != 0) commit(op.plan.halves.rd, op.result);
  }

  void squash() {
    for (int reg = 0; reg < isa::register_count; ++reg) latest_[reg] = &committed_[reg];
  }

  // A result may take `crossing_delay` cycles more to reach a reader. A restore must go on with write().
  void transfer(Snapshot& snapshot, int crossing_delay) {
    if (snapshot.restores()) squash();
    for (Result& result : std::span{committed_}.subspan(1)) {
      if (!snapshot.cycle(result.readable.until, crossing_delay)) continue;
      result.readable.reason.transfer(snapshot);
      snapshot.value(result.addend_lead);
    }
  }

  // For a result that is not known yet.
  void transfer_readers(Snapshot& snapshot, InFlight& writer) {
    for (Reader* link = &writer.result.first_reader; snapshot.fact(link->slot != Reader::end);) {
      InFlight& reader = window_[writer.number + snapshot.fact(window_[link->slot].number - writer.number)];
      *link = {reader.slot, snapshot.fact(link->source)};
      link = &reader.next_reader[static_cast<std::size_t>(link->source)];
      if (snapshot.restores()) *link = {};
    }
  }

 private:
  void commit(isa::Register rd, const Result& result) {
    committed_[rd] = result;
    latest_[rd] = latest_[rd] == &result ? &committed_[rd] : latest_[rd];
  }

  ReorderBuffer& window_;
  std::array<Result*, isa::register_count> latest_{};  // in the window, or else the committed one
  std::array<Result, isa::register_count> committed_;  // after an early commit, a result may be still to come
};

}  // namespace fpusim::host
