// The core's front end, whose lookups are questions to the surroundings.
#pragma once

#include "host/out_of_order/dialogue.hpp"
#include "host/parts/front_end.hpp"

namespace fpusim::host {

class Fetcher final : private FetchLookups {
 public:
  Fetcher(const Design& design, const Backlog<isa::Record>& records, Dialogue& dialogue, Counters& counters)
      : records_(records),
        dialogue_(dialogue),
        front_end_(design, *this, counters),
        has_icache_(design.icache.size_kib != 0),
        line_shift_(std::countr_zero(static_cast<unsigned>(design.icache.line_bytes))) {}

  // For each instruction once, in program order. From then on the core may read the instruction in the record.
  FrontEnd::Fetched fetch_instruction(std::uint64_t number, std::uint64_t cycle) {
    dialogue_.note_reading(number, cycle);
    fetching_ = {number, cycle};
    return front_end_.fetch(records_[number]);
  }

  // The instructions before `end` have been dispatched. Flushed ones do not pass the front end again.
  void take_until(std::uint64_t end, std::uint64_t cycle) {
    for (; taken_ < end; ++taken_) front_end_.take(cycle);
  }

  // Fetch starts again. FrontEnd counts the penalty up to an issue, which is a cycle after the dispatch.
  void redirect(std::uint64_t cycle, bool is_flush) {
    if (is_flush) front_end_.flush();
    front_end_.redirect(cycle - 1);
  }

  void transfer(Snapshot& snapshot, std::uint64_t fetched) {
    taken_ = fetched - snapshot.fact(fetched - taken_);
    snapshot.value(line_);
    front_end_.transfer_ahead(snapshot, fetched - taken_);
  }

 private:
  // The line of the last fetch is still in the cache.
  int fetch(std::uint64_t address) override {
    if (!has_icache_ || std::exchange(line_, address >> line_shift_) == address >> line_shift_) return 0;
    const auto offset = static_cast<int>(address - records_[fetching_.number].pc);
    return dialogue_.ask<&Surroundings::fetch>({fetching_.number, fetching_.cycle, offset});
  }
  Steering steer(const isa::Record& /*record*/, std::size_t new_blocks, std::uint64_t cycle) override {
    return dialogue_.ask<&Surroundings::steer>({fetching_.number, cycle, static_cast<int>(new_blocks)});
  }

  const Backlog<isa::Record>& records_;
  Dialogue& dialogue_;
  FrontEnd front_end_;
  bool has_icache_;
  int line_shift_;

  Occasion fetching_{};
  std::uint64_t taken_ = 0;
  std::uint64_t line_ = UINT64_MAX;
};

}  // namespace fpusim::host
