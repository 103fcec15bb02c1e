#include "analysis/reports/waits.hpp"

namespace fpusim::analysis {

using isa::Kind;
using pipeline::Cause;
using pipeline::Unit;

std::uint64_t first_cycle(const Issued& issued, std::span<const Wait> waits) {
  std::uint64_t cycle = issued.issue.cycle;
  for (const Wait& wait : waits) cycle -= wait.drawn_cycles();
  return cycle;
}

// Null for one that is not older than the current instruction, or that has left the ring or never entered it.
const Issued* WaitObserver::recall(std::uint64_t number) const {
  const Issued& entry = history_[number % reach];
  return number < count_ && entry.number == number ? &entry : nullptr;
}

// Of the operands whose writer `counts` and had not finished before `cycle`, the writer of the last to arrive.
const Issued* WaitObserver::slowest_operand(const Issued& waiter, std::uint64_t cycle, auto counts) const {
  const Issued* slowest = nullptr;
  std::uint64_t latest = 0;
  const auto consider = [&](isa::Register source, std::uint64_t slack) {
    const Issued* writer = recall(writers_[source] - 1);
    if (writer == nullptr || !counts(*writer)) return;
    if (writer->issue.unit == Unit::none) slack = 0;
    if (writer->done() < cycle + slack || (slowest != nullptr && writer->done() - slack <= latest)) return;
    slowest = writer;
    latest = writer->done() - slack;
  };
  consider(waiter.instruction.rs1, 0);
  consider(waiter.instruction.rs2, 0);
  consider(waiter.instruction.rs3, design_.addend_delay);
  return slowest;
}

const Issued* WaitObserver::youngest(auto matches) const {
  for (std::uint64_t number = count_ - 1; const Issued* older = recall(number); --number) {
    if (matches(*older)) return older;
  }
  return nullptr;
}

// `cycle` is the last of the stall.
const Issued* WaitObserver::producer_of(Cause cause, const Issued& waiter, std::uint64_t cycle) const {
  switch (cause) {
    case Cause::branch: return recall(count_ - 1);
    case Cause::load_use:
      return slowest_operand(waiter, cycle, [](const Issued& writer) {
        const Kind kind = writer.instruction.kind;
        return kind == Kind::load || kind == Kind::fp_load || kind == Kind::atomic;
      });
    case Cause::fp_dependency:
      return slowest_operand(waiter, cycle, [](const Issued& writer) {
        return isa::goes_to_fpu(writer.instruction.kind) && writer.instruction.kind != Kind::fp_load;
      });
    case Cause::integer_dependency: {
      const Issued* operand = slowest_operand(waiter, cycle + 1, [](const Issued& writer) {
        return writer.instruction.kind == Kind::multiply || writer.instruction.kind == Kind::divide;
      });
      if (operand != nullptr) return operand;
      return youngest([](const Issued& older) { return older.instruction.kind == Kind::divide; });
    }
    case Cause::write_order: return recall(writers_[waiter.instruction.rd] - 1);
    case Cause::divider_busy:
    case Cause::unit_busy: {
      // Of the holders of the units, the one that lets go first.
      int unseen = design_.count(waiter.issue.unit);
      const Issued* holder = nullptr;
      const auto free_at = [](const Issued& issued) { return issued.issue.cycle + issued.issue.interval; };
      youngest([&](const Issued& older) {
        if (older.issue.unit != waiter.issue.unit || free_at(older) <= cycle) return false;
        if (holder == nullptr || free_at(older) < free_at(*holder)) holder = &older;
        return --unseen == 0;
      });
      return holder;
    }
    case Cause::write_port:
      return youngest([&](const Issued& older) {
        return older.issue.unit != Unit::none && older.done() == cycle + waiter.issue.latency;
      });
    case Cause::fcsr:
      return youngest([&](const Issued& older) { return older.issue.unit != Unit::none && older.done() >= cycle; });
    case Cause::drain:
      // The cycle of an FPU's write is waited for too.
      return youngest(
          [&](const Issued& older) { return older.done() + isa::goes_to_fpu(older.instruction.kind) > cycle; });
    default: return nullptr;
  }
}

void WaitObserver::follow(const isa::Record& record, const pipeline::Issue& issue) {
  const Issued issued{count_, record.pc, record.instruction, issue};
  std::uint64_t cycle = first_cycle(issued, waits_);
  for (Wait& wait : waits_) {
    cycle += wait.drawn_cycles();
    if (const Issued* producer = producer_of(wait.cause, issued, cycle - 1)) wait.producer = *producer;
  }
  on_issue(issued, waits_);
  waits_.clear();
  history_[count_ % reach] = issued;
  ++count_;
  if (record.instruction.rd != 0) writers_[record.instruction.rd] = count_;
}

void WaitObserver::observe(const pipeline::Events& events) {
  if (next_wanted(count_) - count_ > events.records.size() + reach) {
    count_ += events.records.size();
    return;
  }
  auto stall = events.stalls.begin();
  for (std::size_t index = 0; index < events.records.size(); ++index) {
    for (; stall != events.stalls.end() && stall->instruction == index; ++stall) {
      if (waits_.empty() || waits_.back().cause != stall->cause) waits_.push_back({stall->cause, 0, std::nullopt});
      waits_.back().cycles += stall->cycles;
    }
    follow(events.records[index], events.issues[index]);
  }
  for (; stall != events.stalls.end(); ++stall) on_idle(*stall);
}

}  // namespace fpusim::analysis
