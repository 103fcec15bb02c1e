// The functions of <fpusim/run.hpp> and <fpusim/design.hpp>.
#include <unistd.h>

#include <algorithm>
#include <fpusim/run.hpp>

#include "analysis/driver/capture.hpp"
#include "analysis/driver/setup.hpp"

namespace fpusim {
namespace {

// Passes news and warnings on to the caller, and keeps the warnings too.
Console console_for(const RunOptions& options, std::vector<std::string>& warnings) {
  const auto ignore = [](std::string_view) {};
  const auto warn = [&](std::string_view warning) {
    warnings.emplace_back(warning);
    if (options.on_warning) options.on_warning(warning);
  };
  return {ignore, options.on_news ? options.on_news : ignore, warn};
}

bool takes_standard_output(const RunOptions& options) {
  const ReportOptions& reports = options.reports;
  const std::vector files{reports.html, reports.kanata, reports.commit_log, options.cosim.vcd};
  return std::ranges::count(files, "-") != 0;
}

std::map<std::string, std::uint64_t> counts_in(const Json& object) {
  std::map<std::string, std::uint64_t> counts;
  for (const std::string& key : object.keys()) counts[key] = object[key].count();
  return counts;
}

// The figures are taken from the JSON, so that the two cannot disagree.
void copy_figures(const Json& json, RunResult& result) {
  result.ending = json["ending"].text();
  if (const Json code = json["exit_code"]; !code.is_null()) result.exit_code = static_cast<int>(code.number());
  result.mismatches = json["mismatches"].count();
  result.cycles = json["cycles"].count();
  result.issue_cycles = json["issue_cycles"].count();
  result.instructions = json["instructions"].count();
  result.fp_instructions = json["fp_instructions"].count();
  result.skipped_instructions = json["skipped_instructions"].count();
  result.ipc = json["ipc"].number();
  result.stalls = counts_in(json["stalls"]);
  result.mix = counts_in(json["mix"]);
  const Json units = json["units"];
  for (const std::string& name : units.keys()) {
    const Json unit = units[name];
    result.units[name] = {unit["count"].count(), unit["instructions"].count(), unit["busy_cycles"].count()};
  }
  result.host = json["host"].text();
  result.counters = counts_in(json["counters"]);
  const Json rates = json["rates"];
  for (const std::string& name : rates.keys()) {
    const Json rate = rates[name];
    result.rates[name] = {rate["of"].text(), rate["share"].number(), rate["per_thousand_instructions"].number()};
  }
}

}  // namespace

RunResult run(const ProgramSpec& program, const DesignSpec& design, const RunOptions& options) {
  RunResult result;
  const Console console = console_for(options, result.warnings);
  analysis::RunSetup setup = analysis::set_up(program, design, options, console);
  if (options.engine == Engine::cosim) setup.cosim = analysis::set_up_cosim(setup, options.cosim, console);
  setup.on_progress = options.on_progress;
  std::optional<analysis::Capture> capture;
  if (options.streams == ProgramStreams::captured) {
    setup.program.streams = capture.emplace(options.input).streams();
  } else if (options.streams == ProgramStreams::output_to_stderr || takes_standard_output(options)) {
    setup.program.streams.output = STDERR_FILENO;
  }

  const analysis::RunReport report = analysis::simulate(setup);
  for (const std::string& warning : report.warnings) console.warn(warning);
  result.verdict = report.verdict;
  result.report = report.text;
  result.json = json_document(report.json);
  copy_figures(report.json, result);
  if (capture) {
    result.output = capture->output(console);
    result.error_output = capture->error_output(console);
  }
  return result;
}

DesignInfo inspect_design(const DesignSpec& design) {
  DesignInfo info;
  const RunOptions silent;
  const pipeline::Configuration configuration = analysis::load_design(design, console_for(silent, info.warnings));
  info.description = configuration.description;
  info.toml = pipeline::to_toml(configuration.design);
  return info;
}

std::vector<std::string> design_presets() {
  return pipeline::preset_names();
}

}  // namespace fpusim
