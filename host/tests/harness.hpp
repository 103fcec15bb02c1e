// Designs from settings, lists of instructions as programs, and a record of what an engine did.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "host/events/events.hpp"
#include "isa/program.hpp"
#include "pipeline/design/config.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim::pipeline::test {

inline Design design_with(const std::vector<std::string>& settings) {
  return load_configuration("default", settings).design;
}

inline std::unique_ptr<isa::Program> open_list(const Design& design, std::string_view text, std::uint64_t times = 1) {
  return isa::open_program(TemporaryFolder{}.write("list.s", text), design.architecture, {.iterations = times});
}

struct Recorder : Observer {
  std::vector<isa::Record> records;
  std::vector<Issue> issues;
  std::map<std::string_view, std::uint64_t> stalls;

  void observe(const Events& events) override {
    records.insert(records.end(), events.records.begin(), events.records.end());
    issues.insert(issues.end(), events.issues.begin(), events.issues.end());
    for (const Stall& stall : events.stalls) stalls[cause_names[static_cast<int>(stall.cause)]] += stall.cycles;
  }

  // What the run's cycles must add up to.
  std::uint64_t accounted_cycles() const {
    std::uint64_t cycles = 0;
    for (const Issue& issue : issues) cycles += issue.lane == 0;
    for (const auto& [cause, count] : stalls) cycles += count;
    return cycles;
  }
};

}  // namespace fpusim::pipeline::test
