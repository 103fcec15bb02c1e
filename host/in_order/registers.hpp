// When each register's last write takes place, and what that means for later reads and writes.
#pragma once

#include "host/parts/snapshot.hpp"

namespace fpusim::host {

// What a register's value comes from.
enum class Writer : std::uint8_t { alu, multiplier, memory, fpu, fp_divider };

// How far SpareWrites can put a result off, beyond a cycle in each cycle.
inline constexpr int most_delays_in_cycle = 4;

class RegisterTimes {
 public:
  struct Write {
    std::uint64_t cycle = 0;
    std::uint64_t number = nobody;  // of the instruction
    Writer writer = Writer::alu;
    Cause cause = Cause::integer_dependency;  // of a wait for the value
    std::uint8_t addend_lead = 0;
    std::uint16_t missing = 0;  // of the cycles before the write, those that a cache miss added
  };

  explicit RegisterTimes(const Design& design) : keys_(design.in_order), fp_read_delay_(design.fpu.bypass ? 0 : 1) {}

  void note(isa::Register rd, const Write& write) {
    writes_[rd] = write;
    writes_[0].cycle = 0;
  }
  // The instruction's write comes a cycle later, unless a younger one has taken its place.
  void delay(isa::Register rd, std::uint64_t number) { writes_[rd].cycle += rd != 0 && writes_[rd].number == number; }
  // The results of the FPU's pipelines that are due in this cycle or later come a cycle later.
  void hold_back_fpu(std::uint64_t cycle) {
    for (Write& write : std::span{writes_}.subspan(isa::first_fp_register)) {
      write.cycle += write.writer == Writer::fpu && write.cycle >= cycle;
    }
  }

  std::uint64_t readable(isa::Register reg) const {
    return writes_[reg].cycle + (isa::is_fp(reg) ? fp_read_delay_ : 0);
  }

  void wait_for(isa::Register source, Clock& clock) const { wait_for(source, 0, clock); }
  void wait_for_addend(isa::Register source, Clock& clock) const {
    wait_for(source, writes_[source].addend_lead, clock);
  }
  void wait_for_late_operand(isa::Register source, Clock& clock) const {
    wait_for(source, writes_[source].writer == Writer::memory ? keys_.late_operands : 0, clock);
  }

  // For a write that comes at least `latency` cycles after its issue.
  void wait_to_write(isa::Register rd, Writer writer, int latency, Clock& clock) const {
    const Write& older = writes_[rd];
    if (keys_.write_after_write == pipeline::WriteAfterWrite::rename || rd == 0 || older.number == nobody) return;
    std::uint64_t until = older.cycle;
    if (older.writer >= Writer::fpu && isa::is_fp(rd)) until += keys_.fp_overwrite_delay;
    const bool is_slow_integer = older.writer == Writer::memory || older.writer == Writer::multiplier;
    if (is_slow_integer && older.writer != writer && !isa::is_fp(rd)) until += keys_.integer_overwrite_delay;
    if (keys_.write_after_write == pipeline::WriteAfterWrite::ordered) {
      until = std::max<std::uint64_t>(until + 1, latency) - latency;
    }
    clock.wait({until, Cause::write_order, older.number});
  }

  // With `may_be_delayed`, delay() may yet bring an earlier write back into play.
  void transfer(Snapshot& snapshot, bool may_be_delayed) {
    const bool renames = keys_.write_after_write == pipeline::WriteAfterWrite::rename;
    const int overwrite_delay = renames ? 0 : std::max(keys_.fp_overwrite_delay, keys_.integer_overwrite_delay);
    const int margin = std::max(fp_read_delay_, overwrite_delay) + (may_be_delayed ? most_delays_in_cycle : 0);
    for (Write& write : std::span{writes_}.subspan(1)) {
      if (!snapshot.cycle(write.cycle, margin)) continue;
      snapshot.number(write.number);
      snapshot.value(write.writer);
      snapshot.value(write.cause);
      snapshot.value(write.addend_lead);
      snapshot.value(write.missing);
    }
  }

 private:
  // For a value that is needed `lead` cycles after the issue.
  void wait_for(isa::Register source, int lead, Clock& clock) const {
    const std::uint64_t ready = readable(source);
    if (ready <= clock.cycle() + lead) return;
    const Write& write = writes_[source];
    clock.wait({std::max<std::uint64_t>(ready - write.missing, lead) - lead, write.cause, write.number});
    clock.wait({ready - lead, Cause::cache_miss, write.number});
  }

  pipeline::InOrder keys_;
  int fp_read_delay_;
  std::array<Write, isa::register_count> writes_{};
};

}  // namespace fpusim::host
