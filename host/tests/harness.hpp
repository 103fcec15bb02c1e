// Designs from settings, lists of instructions as programs, and a record of what an engine did.
#pragma once

#include <fmt/core.h>

#include <map>
#include <string>
#include <vector>

#include "host/events/events.hpp"
#include "isa/program.hpp"
#include "pipeline/design/config.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim::host::test {

inline Design design_with(const std::vector<std::string>& settings) {
  return pipeline::load_configuration("default", settings).design;
}

inline std::unique_ptr<isa::Program> open_list(const Design& design, std::string_view text, std::uint64_t times = 1) {
  return isa::open_program(TemporaryFolder{}.write("list.s", text), design.architecture, {.iterations = times});
}

struct Recorder : Observer {
  std::vector<isa::Record> records;
  std::vector<Issue> issues;
  std::map<std::string_view, std::uint64_t> stalls;
  std::vector<StageTimes> times;
  std::vector<std::string> waits;  // "#2 load_use #0": the instruction, the cause and the producer, if any

  Details needs() const override { return {.producers = true, .times = true}; }

  void observe(const Events& events) override {
    for (const Stall& stall : events.stalls) {
      const std::string_view cause = cause_names[static_cast<int>(stall.cause)];
      const std::size_t number = records.size() + stall.instruction;
      stalls[cause] += stall.cycles;
      waits.push_back(fmt::format("#{} {}", number, cause));
      if (stall.producer_distance != 0) waits.back() += fmt::format(" #{}", number - stall.producer_distance);
    }
    records.insert(records.end(), events.records.begin(), events.records.end());
    issues.insert(issues.end(), events.issues.begin(), events.issues.end());
    times.insert(times.end(), events.times.begin(), events.times.end());
  }

  // What the run's cycles must add up to.
  std::uint64_t accounted_cycles() const {
    std::uint64_t cycles = 0;
    for (const Issue& issue : issues) cycles += issue.slot == 0;
    for (const auto& [cause, count] : stalls) cycles += count;
    return cycles;
  }
};

}  // namespace fpusim::host::test
