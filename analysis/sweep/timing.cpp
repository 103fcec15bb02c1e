#include "analysis/sweep/timing.hpp"

#include "analysis/driver/shared_timing.hpp"
#include "analysis/reports/summary.hpp"
#include "support/error.hpp"

namespace fpusim::analysis::sweep {

std::vector<Json> time_together(const Workload& program, std::span<const pipeline::Design> designs) try {
  std::vector<Json> results;
  for (const Timed& timed : time_designs({program.file, program.options, program.region}, designs)) {
    Json& counts = results.emplace_back(summary_json(timed.totals, designs[results.size()]));
    if (timed.totals.instructions() == 0) counts.set("error", "no instruction was timed");
    if (!timed.failure.empty()) counts.set("error", timed.failure);
  }
  return results;
} catch (const InputError& error) {
  return std::vector<Json>(designs.size(), Json{{"error", error.what()}});
}

}  // namespace fpusim::analysis::sweep
