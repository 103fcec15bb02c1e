#include "analysis/sweep/timing.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <deque>

#include "analysis/reports/summary.hpp"
#include "host/engines/fast_engine.hpp"
#include "support/descriptor.hpp"
#include "traces/replay/input.hpp"

namespace fpusim::analysis::sweep {
namespace {

constexpr std::size_t most_graph_bytes = std::size_t{16} << 20;  // for each design

std::string failure_of(const isa::Program& program, const traces::Region& region) {
  const traces::Replay* replay = traces::as_replay(program);
  if (replay != nullptr && replay->findings().mismatches > 0) return "the log differs from the golden model";
  if (region.ending() != traces::Region::Ending::program_ended) return "";
  const isa::Outcome& outcome = program.outcome();
  if (outcome.state == isa::Outcome::State::trapped) return "the program trapped: " + outcome.message;
  return outcome.exit_code == 0 ? "" : fmt::format("the program exited with status {}", outcome.exit_code);
}

std::vector<Json> time_apart(const Plan& plan, const std::string& program, std::span<const pipeline::Design> designs) {
  std::vector<Json> results;
  for (const pipeline::Design& design : designs) {
    std::vector<Json> one = time_together(plan, program, {&design, 1});
    if (one.empty()) return {};
    results.push_back(std::move(one.front()));
  }
  return results;
}

}  // namespace

std::vector<Json> time_together(const Plan& plan, const std::string& program,
                                std::span<const pipeline::Design> designs) try {
  const Descriptor nowhere{open("/dev/null", O_RDWR | O_CLOEXEC)};
  isa::ProgramOptions options = plan.program;
  options.streams = {nowhere.number(), nowhere.number(), nowhere.number()};
  const auto source = traces::open_input(program, designs.front().architecture, options);
  traces::Region region{*source, plan.region};

  std::vector<Totals> totals(designs.size());
  std::vector<host::Observer*> observers(designs.size());
  std::deque<host::FastEngine> engines;
  isa::Notes notes;
  for (std::size_t i = 0; i < designs.size(); ++i) {
    observers[i] = &totals[i];
    engines.emplace_back(designs[i], host::Observers{&observers[i], 1}, most_graph_bytes);
    notes |= host::Lookups::notes_for(designs[i]);
  }
  region.translate({notes});
  for (bool more = true; more;) {
    const isa::Batch batch = region.next(engines.front().cycle_count());
    if (batch.cycle_read_follows && designs.size() > 1) return time_apart(plan, program, designs);
    for (host::FastEngine& engine : engines) engine.time(batch);
    more = !batch.ends_run();
  }
  if (region.ending() == traces::Region::Ending::stopped) return {};

  std::string failure = failure_of(*source, region);
  if (failure.empty() && totals.front().instructions() == 0) failure = "no instruction was timed";
  std::vector<Json> results;
  for (std::size_t i = 0; i < designs.size(); ++i) {
    results.push_back(summary_json(totals[i], designs[i]));
    if (!failure.empty()) results.back().set("error", failure);
  }
  return results;
} catch (const InputError& error) {
  return std::vector<Json>(designs.size(), Json{{"error", error.what()}});
}

}  // namespace fpusim::analysis::sweep
