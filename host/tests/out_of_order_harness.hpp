// Runs lists on an out-of-order host that is 4 wide, on both engines.
//
// The first four instructions are dispatched in cycle 1, and may issue in cycle 2. An instruction commits in the cycle
// after its result. A multiply-add takes 6 cycles, a conversion 3, a misc operation 1, a load 2, a multiply 3, an
// integer divide 20 and a binary64 divide 32.
#pragma once

#include <doctest/doctest.h>

#include "host/engines/engines.hpp"
#include "host/tests/harness.hpp"

namespace fpusim::host::test {

struct OutOfOrderRun : Recorder {
  // A key with no section is one of out_of_order's.
  explicit OutOfOrderRun(std::string_view list, std::vector<std::string> settings = {}, std::uint64_t passes = 1) {
    for (std::string& setting : settings) {
      if (setting.find('.') > setting.find('=')) setting.insert(0, "out_of_order.");
    }
    settings.insert(settings.begin(), {"host.kind=out_of_order", "host.issue_width=4", "fpu.write_ports=4"});
    const Design design = design_with(settings);
    cycles = run_fast(design, *open_list(design, list, passes), std::array<Observer*, 1>{this});
    CHECK(accounted_cycles() == cycles);

    Recorder pinned;
    CHECK(run_systemc(design, *open_list(design, list, passes), std::array<Observer*, 1>{&pinned}) == cycles);
    CHECK(pinned.issues == issues);
    CHECK(pinned.waits == waits);
  }

  void observe(const Events& events) override {
    Recorder::observe(events);
    counters = *events.counters;
  }

  // When each instruction last issued, counted from the first cycle in which one could: "0 32 0".
  std::string issued() const {
    std::string text;
    for (const Issue& issue : issues) text += fmt::format(" {}", issue.cycle - times[0].dispatch - 1);
    return text.substr(1);
  }

  std::uint64_t cycles = 0;
  Counters counters;
};

inline std::string issued(std::string_view list, const std::vector<std::string>& settings = {}) {
  return OutOfOrderRun{list, settings}.issued();
}

// The given queues, and one more for all but the ALU's work.
inline std::string queues_with(std::string_view first) {
  return fmt::format("queues={},8:branch+multiply+divide/load+store/{}", first,
                     "fp_add+fp_multiply+fp_divide+fp_convert+fp_misc+fp_move");
}

}  // namespace fpusim::host::test
