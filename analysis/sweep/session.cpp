#include "analysis/sweep/session.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/driver/cell_library.hpp"
#include "analysis/driver/setup.hpp"
#include "analysis/sweep/report.hpp"
#include "analysis/sweep/tables.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"

namespace fpusim::analysis::sweep {
namespace {

using Verdict = RunResult::Verdict;

// The plan of the sweep file, if there is one, with the rest of the request laid over it.
Plan plan_of(const SweepRequest& request) {
  std::vector<std::string> programs = request.inputs;
  const auto is_plan = [](const std::string& name) { return has_extension(name, ".toml"); };
  if (std::ranges::count_if(programs, is_plan) > 1) {
    throw InputError("give one sweep file; a design goes with --config");
  }
  const auto file = std::ranges::find_if(programs, is_plan);
  Plan plan = file == programs.end() ? Plan{} : read_plan(*file);
  std::erase_if(programs, is_plan);
  for (const std::string& program : programs) plan.add_programs(program);
  if (plan.programs.empty()) {
    throw InputError(R"(a sweep needs a program: name one, or give programs = ["..."] in its file)");
  }

  for (Workload& program : plan.programs) apply_program(request.program, program.options, program.region);
  if (!request.design.config.empty()) plan.config = request.design.config;
  for (const std::string& setting : request.design.settings) {
    plan.settings.push_back({setting, "--set " + printable(setting)});
  }
  for (const std::string& axis : request.axes) plan.vary(parse_axis(axis));
  for (const std::string& setting : request.baseline) {
    plan.baseline.push_back({setting, "--baseline " + printable(setting)});
  }
  plan.synthesize = plan.synthesize || request.synthesize;
  if (!plan.synthesize) refuse_library_without(request.library, "--synth");
  return plan;
}

Verdict verdict_on(const std::vector<Point>& points) {
  return std::ranges::count(points, "failed", &Point::status) == 0 ? Verdict::passed : Verdict::failed;
}

// A report's file in the sweep's folder, and the copy that an option asks for, unless that is the same file.
std::vector<std::filesystem::path> reserve_report(const std::filesystem::path& own, const std::string& copy) {
  std::vector files{own};
  if (!copy.empty() && !is_same_output(own, copy)) files.emplace_back(copy);
  for (const std::filesystem::path& file : files) check_writable(file);
  return files;
}

// Works out the points that are missing. Returns false if a signal stopped the work.
bool complete(const Sweep& sweep, const SweepRequest& request, const Console& console) try {
  if (const auto job = request.spread.job_array(std::filesystem::path(request.folder) / "slurm", sweep.size())) {
    job->run_for_results(console);  // the tasks put their points in the folder, so there is nothing to merge
  } else if (sweep.work(request.spread.shard.value_or(Shard{}), request.threads, request.progress) == 0) {
    console.tell("Nothing was left to time in " + request.folder);
  }
  return !is_interrupted();
} catch (const Interrupted&) {
  return false;
}

}  // namespace

Verdict run_sweep(const SweepRequest& request, const Console& console) {
  Plan plan = plan_of(request);
  for (Workload& program : plan.programs) program.region.stop = &catch_interrupts();
  note_input(plan.config);  // no output may replace it, even if --vary config= leaves it unread
  std::optional<Flow> flow;
  if (plan.synthesize) flow.emplace(load_cells(request.library, console), nullptr);

  const std::filesystem::path folder = request.folder;
  const Sweep sweep{plan, folder, flow ? &*flow : nullptr};
  for (const std::string& warning : sweep.warnings()) console.warn(warning);
  const std::optional<Shard> shard = request.spread.shard;
  // Each path is tried now, but nothing is opened: a sweep may be killed long before it writes there.
  const auto csv_files = reserve_report(folder / "sweep.csv", request.csv);
  const auto html_files = reserve_report(folder / "sweep.html", request.html);
  const auto json_files = reserve_report(folder / "sweep.json", request.json);
  check_writable(folder / "points/trial");

  if (!complete(sweep, request, console)) {
    console.tell("\nStopped. The same command goes on from here.");
    return Verdict::stopped;
  }

  const std::vector<Point> points = sweep.points(shard.value_or(Shard{}));
  Json result = to_json(sweep.plan(), points);
  if (shard) {
    if (!request.json.empty()) write_file(request.json, json_document(result));
    console.tell("This shard is done. Once all are, the command without --shard writes the reports.");
    return verdict_on(points);
  }
  const Ranking ranking = rank_designs(sweep.plan(), points);
  const std::string json = json_document(result.merge(to_json(sweep.plan(), ranking)));
  const std::string csv = to_csv(sweep.plan(), points);
  const std::string html = to_html(sweep.plan(), points, ranking, sweep.warnings());
  for (const auto& file : json_files) write_file(file, json);
  for (const auto& file : csv_files) write_file(file, csv);
  for (const auto& file : html_files) write_file(file, html);
  console.print(fmt::format("{}Wrote sweep.csv, sweep.json and sweep.html in {}\n",
                            to_text(sweep.plan(), points, ranking), folder.string()));
  return verdict_on(points);
}

}  // namespace fpusim::analysis::sweep
