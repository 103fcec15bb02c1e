#include "analysis/driver/campaign.hpp"

#include <fmt/core.h>

#include "analysis/reports/names.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {

RunResult merge_campaign(const JobArray& job) {
  RunResult merged{.text = "", .json = Json::object(), .warnings = {}};
  Json stalls = Json::object();
  Json failures = Json::array();
  const auto add = [](Json& sums, const Json& part, std::string_view key) {
    sums.set(key, sums[key].count() + part[key].count());
  };
  for (std::uint64_t task = 1; task <= job.tasks; ++task) {
    const Json part = Json::read(job.json_of(task));
    for (const char* key : {"cycles", "instructions", "fp_instructions", "mismatches"}) add(merged.json, part, key);
    for (const std::string_view cause : std::span{host::cause_names}.subspan(1)) add(stalls, part["stalls"], cause);
    if (part["ending"].text() == "ran to the end" && part["compared"]["results"].count() > 0) continue;

    const std::string ending = part.is_null() ? "left no result" : part["ending"].text();
    merged.verdict = RunResult::Verdict::failed;
    merged.text += fmt::format("Task {} {}: see {}\n", task, ending, job.log_of(task).string());
    failures.push({{"task", task}, {"ending", ending}, {"mismatch", part["mismatch"]}});
  }
  merged.text += fmt::format(
      "{}{} mismatches in {} instructions and {} cycles, over {} tasks\n",
      merged.verdict == RunResult::Verdict::passed ? "" : "FAILED: ", merged.json["mismatches"].count(),
      with_separators(merged.json["instructions"].count()), with_separators(merged.json["cycles"].count()), job.tasks);
  merged.json.merge({{"exit_code", Json()}, {"stalls", stalls}, {"tasks", job.tasks}, {"failed_tasks", failures}});
  return merged;
}

}  // namespace fpusim::analysis
