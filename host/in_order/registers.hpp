// When each register's last write takes place, and what that means for later reads and writes.
#pragma once

#include "host/in_order/clock.hpp"

namespace fpusim::host {

class RegisterTimes {
 public:
  struct Write {
    std::uint64_t cycle = 0;
    Cause cause = Cause::none;  // of a wait for the value
    std::uint8_t addend_lead = 0;
    std::uint16_t missing = 0;  // of the cycles before the write, those that a cache miss added
    std::uint64_t writer = nobody;
  };

  explicit RegisterTimes(const Design& design)
      : policy_(design.in_order.write_after_write),
        fp_overwrite_delay_(design.in_order.fp_overwrite_delay),
        fp_read_delay_(design.fpu.bypass ? 0 : 1) {}

  void note(isa::Register rd, const Write& write) {
    writes_[rd] = write;
    if (isa::is_fp(rd)) writes_[rd].cycle += fp_read_delay_;
    writes_[0] = {};
  }

  std::uint64_t readable(isa::Register reg) const { return writes_[reg].cycle; }

  void wait_for(isa::Register source, Clock& clock) const { wait_for(writes_[source], 0, clock); }
  void wait_for_addend(isa::Register source, Clock& clock) const {
    wait_for(writes_[source], writes_[source].addend_lead, clock);
  }

  // For a write that comes at least `latency` cycles after its issue.
  void wait_to_write(isa::Register rd, int latency, Clock& clock) const {
    const Write& older = writes_[rd];
    if (older.cycle + fp_overwrite_delay_ < clock.cycle() || older.writer == nobody) return;
    std::uint64_t written = older.cycle;
    if (isa::is_fp(rd)) written += fp_overwrite_delay_ - fp_read_delay_;
    if (policy_ == pipeline::WriteAfterWrite::wait) {
      clock.wait({written, Cause::write_order, older.writer});
    } else if (policy_ == pipeline::WriteAfterWrite::ordered) {
      clock.wait({std::max<std::uint64_t>(written + 1, latency) - latency, Cause::write_order, older.writer});
    }
  }

 private:
  static void wait_for(const Write& write, int lead, Clock& clock) {
    if (write.cycle <= clock.cycle() + lead) return;
    clock.wait({write.cycle - write.missing - lead, write.cause, write.writer});
    clock.wait({write.cycle - lead, Cause::cache_miss, write.writer});
  }

  pipeline::WriteAfterWrite policy_;
  int fp_overwrite_delay_;
  int fp_read_delay_;
  std::array<Write, isa::register_count> writes_{};  // `cycle` here is the first in which the value can be read
};

}  // namespace fpusim::host
