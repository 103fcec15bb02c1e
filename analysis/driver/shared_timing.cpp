#include "analysis/driver/shared_timing.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <optional>

#include "host/engines/fast_engine.hpp"
#include "support/descriptor.hpp"
#include "support/error.hpp"
#include "traces/replay/input.hpp"

namespace fpusim::analysis {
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

// Null if the designs cannot share the execution.
std::optional<std::vector<Timed>> execute_once(const Execution& execution, std::span<const pipeline::Design> designs) {
  const Descriptor input{open(execution.input.c_str(), O_RDONLY | O_CLOEXEC)};
  const Descriptor nowhere{open("/dev/null", O_WRONLY | O_CLOEXEC)};
  if (!input.is_open()) throw InputError(fmt::format("cannot open {}", execution.input.string()));
  isa::ProgramOptions options = execution.program;
  options.streams = {input.number(), nowhere.number(), nowhere.number()};
  const auto program = traces::open_input(execution.path, designs.front().architecture, options);
  traces::Region region{*program, execution.region};
  SharedTiming timing{designs, program->architecture(), execution.watched};
  region.translate({timing.notes()});
  for (bool more = true; more;) {
    const isa::Batch batch = region.next(timing.cycle_count());
    if (region.has_told_cycles() && designs.size() > 1) return std::nullopt;
    timing.time(batch);
    more = !batch.ends_run();
  }
  if (region.ending() == traces::Region::Ending::stopped) return std::vector<Timed>{};
  std::vector<Timed> results = timing.results();
  for (Timed& timed : results) timed.failure = failure_of(*program, region);
  return results;
}

}  // namespace

// Charges cycles as the hot spots do: a stall to the instruction that waited.
class SharedTiming::WatchedCycles final : public host::Observer {
 public:
  explicit WatchedCycles(std::span<const std::uint64_t> addresses) : addresses_(addresses) {}

  void observe(const host::Events& events) override {
    if (addresses_.empty()) return;
    const auto is_watched = [&](std::size_t index) {
      return index < events.records.size() && std::ranges::binary_search(addresses_, events.records[index].pc);
    };
    for (std::size_t index = 0; index < events.issues.size(); ++index) {
      if (events.issues[index].slot == 0 && is_watched(index)) cycles_ += events.repeats;
    }
    for (const host::Stall& stall : events.stalls) {
      if (is_watched(stall.instruction)) cycles_ += events.repeats * stall.cycles;
    }
  }
  host::Leeway leeway() const override { return host::Leeway::unlimited(); }
  std::uint64_t cycles() const { return cycles_; }

 private:
  std::span<const std::uint64_t> addresses_;
  std::uint64_t cycles_ = 0;
};

struct SharedTiming::Rider {
  Rider(const pipeline::Design& design, std::span<const std::uint64_t> addresses)
      : watched(addresses), engine(design, observers, most_graph_bytes) {}

  Totals totals;
  WatchedCycles watched;
  std::array<host::Observer*, 2> observers{&totals, &watched};
  host::FastEngine engine;
};

SharedTiming::SharedTiming(std::span<const pipeline::Design> designs, const isa::Architecture& architecture,
                           std::span<const std::uint64_t> watched) {
  for (pipeline::Design design : designs) {
    design.architecture = architecture;
    riders_.push_back(std::make_unique<Rider>(design, watched));
    notes_ |= host::Lookups::notes_for(design);
  }
}

SharedTiming::~SharedTiming() = default;

void SharedTiming::time(const isa::Batch& batch) {
  for (const auto& rider : riders_) rider->engine.time(batch);
}

std::uint64_t SharedTiming::cycle_count() const {
  return riders_.front()->engine.cycle_count();
}

std::vector<Timed> SharedTiming::results() const {
  std::vector<Timed> results;
  results.reserve(riders_.size());
  for (const auto& rider : riders_) results.push_back({rider->totals, rider->watched.cycles(), ""});
  return results;
}

std::vector<Timed> time_designs(const Execution& execution, std::span<const pipeline::Design> designs) {
  if (auto together = execute_once(execution, designs)) return *std::move(together);
  std::vector<Timed> results;
  for (const pipeline::Design& design : designs) {
    std::vector<Timed> one = time_designs(execution, {&design, 1});
    if (one.empty()) return {};
    results.push_back(std::move(one.front()));
  }
  return results;
}

}  // namespace fpusim::analysis
