#include "analysis/driver/campaign.hpp"

#include <fmt/core.h>

#include "analysis/driver/setup.hpp"
#include "analysis/reports/names.hpp"
#include "rtl_model/fpu/sources.hpp"
#include "support/error.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

std::uint64_t instructions_to_share(const ProgramSpec& program) {
  if (!program.random_instructions) throw InputError("--shard and --slurm go with --random");
  if (program.random_instructions == 0) throw InputError("--random must be at least 1");
  return *program.random_instructions;
}

}  // namespace

ProgramSpec shard_of(ProgramSpec program, const Shard& shard) {
  const std::uint64_t instructions = instructions_to_share(program);
  if (shard.count > instructions) throw InputError("there are more shards than instructions");
  program.random_instructions = shard.last(instructions) - shard.first(instructions);
  if (shard.count > 1) program.seed = Random{program.seed.value_or(isa::ProgramOptions{}.seed)}.next() + shard.number;
  return program;
}

JobArray plan_campaign(const ProgramSpec& program, const DesignSpec& design, const RunOptions& options,
                       const Spread& spread, const Console& console) {
  const RunSetup setup = set_up(program, design, options, console);
  const std::uint64_t instructions = instructions_to_share(program);
  const ReportOptions& reports = options.reports;
  if (!(options.cosim.vcd + reports.html + reports.kanata + reports.commit_log).empty()) {
    throw InputError("with --slurm the only file that can be written is --json");
  }
  // Only the tasks need the RTL, but reading it here keeps --json from replacing one of its files.
  if (!options.cosim.rtl.empty()) rtl::read_fpu_sources(options.cosim.rtl);
  return spread.job_array(fmt::format("cosim-seed-{}", setup.program.seed), instructions).value();
}

RunReport run_campaign(const JobArray& job, const Console& console) {
  RunReport merged{.text = "", .json = Json::object(), .warnings = {}};
  Json stalls = Json::object();
  Json failures = Json::array();
  const auto add = [](Json& sums, const Json& part, std::string_view key) {
    sums.set(key, sums[key].count() + part[key].count());
  };
  const auto add_task = [&](std::uint64_t task, const Json& part) {
    for (const char* key : {"cycles", "instructions", "fp_instructions", "mismatches"}) add(merged.json, part, key);
    for (const std::string_view cause : std::span{host::cause_names}.subspan(1)) add(stalls, part["stalls"], cause);
    add(merged.json, part["compared"], "flushes");
    if (part.contains("host")) merged.json.set("host", part["host"]);
    if (part["ending"].text() == "ran to the end" && part["compared"]["results"].count() > 0) return;

    const std::string ending = part.is_null() ? "left no result" : part["ending"].text();
    merged.verdict = RunResult::Verdict::failed;
    merged.text += fmt::format("Task {} {}: see {}\n", task, ending, job.log_of(task).string());
    failures.push({{"task", task}, {"ending", ending}, {"mismatch", part["mismatch"]}});
  };
  merge_shard_files(job.run_for_results(console), add_task, [&](std::uint64_t task) { add_task(task, Json()); });
  merged.text += fmt::format(
      "{}{} mismatches in {} instructions and {} cycles, over {} tasks\n",
      merged.verdict == RunResult::Verdict::passed ? "" : "FAILED: ", merged.json["mismatches"].count(),
      with_separators(merged.json["instructions"].count()), with_separators(merged.json["cycles"].count()), job.tasks);
  if (const std::uint64_t flushes = merged.json["flushes"].count(); flushes != 0) {
    merged.text += fmt::format("The RTL was the bare cluster, with {}\n", counted(flushes, "flush", "es"));
  }
  merged.json.merge({{"exit_code", Json()}, {"stalls", stalls}, {"tasks", job.tasks}, {"failed_tasks", failures}});
  return merged;
}

}  // namespace fpusim::analysis
