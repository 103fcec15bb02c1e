#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "analysis/sweep/report.hpp"
#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/rtl_options.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace fpusim::cli {
namespace {

using analysis::sweep::Point;
using analysis::sweep::Sweep;
using SweepPlan = analysis::sweep::Plan;

struct SweepArguments {
  std::vector<std::string> inputs;
  std::vector<std::string> axes;
  DesignOptions design;
  ProgramArguments program;
  bool synthesize = false;
  LibraryOptions library;
  std::string folder = "sweep";
  std::string csv;
  std::string html;
  JsonOutput json;
  JobsOption jobs;
  SpreadOptions spread;
};

// A sweep file, if there is one, and over it whatever the command line gives.
SweepPlan plan_of(const SweepArguments& arguments) {
  std::vector<std::string> programs = arguments.inputs;
  const auto is_plan = [](const std::string& name) { return name.ends_with(".toml"); };
  if (std::ranges::count_if(programs, is_plan) > 1) {
    throw InputError("give one sweep file; a design goes with --config");
  }
  const auto file = std::ranges::find_if(programs, is_plan);
  SweepPlan plan = file == programs.end() ? SweepPlan{} : analysis::sweep::read_plan(*file);
  std::erase_if(programs, is_plan);
  plan.programs.insert(plan.programs.end(), programs.begin(), programs.end());
  if (plan.programs.empty()) {
    throw InputError(R"(a sweep needs a program: name one, or give programs = ["..."] in its file)");
  }

  arguments.program.apply(plan.program, plan.region);
  if (!arguments.design.config.empty()) plan.config = arguments.design.config;
  for (const std::string& setting : arguments.design.settings) {
    plan.settings.push_back({setting, "--set " + printable(setting)});
  }
  for (const std::string& axis : arguments.axes) plan.vary(analysis::sweep::parse_axis(axis));
  plan.synthesize = plan.synthesize || arguments.synthesize;
  if (!plan.synthesize) arguments.library.refuse_without("--synth");
  return plan;
}

// One line that rewrites itself at a terminal; elsewhere a line for each tenth.
Sweep::Progress sweep_progress() {
  return [shown = std::size_t{0}](std::string_view what, std::size_t done, std::size_t total) mutable {
    const bool at_terminal = isatty(STDERR_FILENO) != 0;
    if (std::exchange(shown, 10 * done / total) == 10 * done / total && !at_terminal) return;
    fmt::print(stderr, "{} {} of {}{}", what, with_separators(done), with_separators(total),
               at_terminal && done < total ? '\r' : '\n');
  };
}

int status_of(const std::vector<Point>& points) {
  return std::ranges::count(points, "failed", &Point::status) == 0 ? all_well : failed;
}

// A report's file in the sweep's folder, and the copy that an option asks for, unless that is the same file.
std::vector<std::filesystem::path> reserve_report(const std::filesystem::path& own, const std::string& copy) {
  std::vector files{own};
  if (!copy.empty() && !is_same_output(own, copy)) files.emplace_back(copy);
  for (const std::filesystem::path& file : files) check_writable(file);
  return files;
}

// Works out the points that are missing. False if a signal stopped that.
bool complete(const Sweep& sweep, const SweepArguments& arguments) try {
  if (const auto job = arguments.spread.job_array(std::filesystem::path(arguments.folder) / "slurm", sweep.size())) {
    run_on_slurm(*job);
  } else if (sweep.work(arguments.spread.shard().value_or(Shard{}), arguments.jobs.threads(), sweep_progress()) == 0) {
    fmt::print(stderr, "Nothing was left to time in {}\n", arguments.folder);
  }
  return !is_interrupted();
} catch (const Interrupted&) {
  return false;
}

int sweep(SweepArguments& arguments) {
  SweepPlan plan = plan_of(arguments);
  plan.region.stop = &catch_interrupts();
  note_input(plan.config);  // which nothing opens if --vary config= overrides it
  std::optional<analysis::Flow> flow;
  if (plan.synthesize) flow.emplace(arguments.library.read(), nullptr);

  const std::filesystem::path folder = arguments.folder;
  const Sweep sweep{plan, folder, flow ? &*flow : nullptr};
  for (const std::string& warning : sweep.warnings()) warn(warning);
  const std::optional<Shard> shard = arguments.spread.shard();
  // Try each path now, though a sweep may be killed long before it writes there.
  const auto csv_files = reserve_report(folder / "sweep.csv", arguments.csv);
  const auto html_files = reserve_report(folder / "sweep.html", arguments.html);
  const auto json_files = reserve_report(folder / "sweep.json", arguments.json.path());
  check_writable(folder / "points/trial");

  if (!complete(sweep, arguments)) {
    fmt::print(stderr, "\nStopped. The same command goes on from here.\n");
    return interrupted_status();
  }

  const std::vector<Point> points = sweep.points(shard.value_or(Shard{}));
  const Json json = to_json(sweep.plan(), points);
  if (shard) {
    arguments.json.write(json);
    fmt::print(stderr, "This shard is done. Once all are, the command without --shard writes the reports.\n");
    return status_of(points);
  }
  const std::string csv = to_csv(sweep.plan(), points);
  const std::string html = to_html(sweep.plan(), points);
  for (const auto& file : json_files) write_file(file, JsonOutput::document(json));
  for (const auto& file : csv_files) write_file(file, csv);
  for (const auto& file : html_files) write_file(file, html);
  const bool output_is_taken = arguments.csv == "-" || arguments.html == "-" || arguments.json.is_standard_output();
  fmt::print(output_is_taken ? stderr : stdout, "{}Wrote sweep.csv, sweep.json and sweep.html in {}\n",
             to_text(sweep.plan(), points), folder.string());
  return status_of(points);
}

}  // namespace

void add_sweep(Command& program) {
  Command command = program.subcommand("sweep", "Time programs on many designs, and find the best for their area");
  auto arguments = std::make_shared<SweepArguments>();
  command.arguments("PROGRAM", arguments->inputs, "Programs and traces, or a sweep file that ends in .toml",
                    Command::required);
  command.group("Designs");
  command.option("--vary KEY=V1,V2", arguments->axes,
                 "Values to try, or a range such as 1..8; repeat for every combination");
  arguments->design.declare(command);
  command.flag("--synth", arguments->synthesize, "Find each one's area and clock period too");
  arguments->library.declare(command);
  arguments->program.declare(command);
  command.group("Results");
  command.option("--out DIR", arguments->folder, "Keeps each point, to resume from, and the reports");
  command.option("--csv FILE", arguments->csv, "Write the table here too");
  command.option("--html FILE", arguments->html, "Write the page here too");
  arguments->json.declare(command);
  command.group("Sharing out");
  arguments->jobs.declare(command);
  arguments->spread.declare(command);
  command.action([arguments] { return sweep(*arguments); });
}

}  // namespace fpusim::cli
