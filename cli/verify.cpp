#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/interrupt.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"
#include "testbench/verify/campaign.hpp"
#include "testbench/verify/draft.hpp"
#include "testbench/verify/verilated_dut.hpp"

namespace fpusim::cli {
namespace {

using namespace testbench::verify;

constexpr std::uint64_t default_count_each = 100'000;

struct VerifyArguments {
  std::vector<std::string> files;
  std::optional<std::uint64_t> count;
  std::uint64_t seed = 1;
  std::vector<std::string> operations;
  bool exhaustive = false;
  std::string json;
  std::string junit;
  std::string findings;
  bool no_waveforms = false;
  bool warnings = false;
  std::string replay;
  std::string vcd;
  JobsOption jobs;
  SpreadOptions spread;
  bool merge = false;
  bool init = false;
  std::string top;
  std::vector<std::string> include_folders;
};

// Opened before the work, so that a path that cannot be written is refused at once.
class Outputs {
 public:
  Outputs(const VerifyArguments& arguments, const Sources& sources)
      : text_(arguments.json == "-" || arguments.junit == "-" ? stderr : stdout) {
    // Verilator opens these, and with --merge nothing does.
    for (const std::filesystem::path& file : sources.files) note_input(file);
    for (const std::filesystem::path& list : sources.file_lists) note_input(list);
    if (!arguments.vcd.empty()) check_writable(arguments.vcd);
    if (!arguments.json.empty()) json_.emplace(arguments.json);
    if (!arguments.junit.empty()) junit_.emplace(arguments.junit);
  }

  int finish(const Results& results, const std::string& text) {
    fmt::print(text_, "{}", text);
    write(json_, testbench::verify::to_json, results);
    write(junit_, to_junit, results);
    if (results.interrupted && results.findings.empty()) return interrupted_status();
    return results.passed() ? all_well : failed;
  }

 private:
  static void write(std::optional<OutputFile>& file, std::string (*format)(const Results&), const Results& results) {
    if (!file) return;
    file->write(format(results));
    file->commit();
  }

  std::FILE* text_;
  std::optional<OutputFile> json_;
  std::optional<OutputFile> junit_;
};

Survey survey_and_warn(const Sources& sources, const VerifyArguments& arguments) {
  Survey found = survey(sources);
  if (arguments.warnings) {
    for (const RtlWarning& warning : found.warnings) fmt::print(stderr, "{}", warning.text);
  } else {
    for (const std::string& line : summary_of(found.warnings)) warn(line);
  }
  return found;
}

int draft(const VerifyArguments& arguments) {
  Sources sources;
  sources.top = arguments.top;
  sources.include_folders.assign(arguments.include_folders.begin(), arguments.include_folders.end());
  for (const std::string& file : arguments.files) {
    if (!std::filesystem::is_regular_file(file)) throw InputError(fmt::format("there is no file '{}'", file));
    (file.ends_with(".f") || file.ends_with(".F") ? sources.file_lists : sources.files).emplace_back(file);
  }
  const Survey found = survey_and_warn(sources, arguments);
  sources.top = found.top;
  fmt::print("{}", draft_description(sources, found.ports));
  return all_well;
}

// By the name given in the file, or by op.
std::vector<int> chosen_operations(const Description& description, const std::vector<std::string>& wanted) {
  std::vector<std::string> names;
  std::vector<int> chosen;
  for (const Capability& capability : description.capabilities) {
    if (wanted.empty() || std::ranges::count(wanted, capability.name) != 0) {
      chosen.push_back(static_cast<int>(names.size()));
    }
    names.push_back(capability.name);
  }
  for (const std::string& name : wanted) {
    if (std::ranges::count(names, name) != 0) continue;
    throw InputError(
        fmt::format("--op: {} has no operation '{}'{}", description.file, printable(name), did_you_mean(name, names)));
  }
  return chosen;
}

// The folder is made only for a finding, so what is tried now is the nearest one that exists.
std::filesystem::path findings_folder(const VerifyArguments& arguments, const Description& description) {
  std::filesystem::path folder =
      arguments.findings.empty() ? description.sources.top + "-findings" : arguments.findings;
  std::filesystem::path trial = folder / "1.vcd";
  for (std::error_code error; trial.has_parent_path() && !exists(trial.parent_path(), error) && !error;) {
    trial = trial.parent_path();
  }
  try {
    check_writable(trial);
  } catch (const InputError& error) {
    if (!arguments.findings.empty()) throw;
    warn(fmt::format("{}; findings will have no waveforms, unless --findings names another folder", error.what()));
    return {};
  }
  return folder;
}

CampaignOptions campaign_options(const VerifyArguments& arguments, const Description& description) {
  CampaignOptions options{
      {0, arguments.seed, arguments.exhaustive, chosen_operations(description, arguments.operations)}};
  if (arguments.exhaustive && arguments.count) throw InputError("give --count or --exhaustive, not both");
  options.plan.count = arguments.count.value_or(default_count_each * options.plan.operations.size());
  const Shard shard = arguments.spread.shard().value_or(Shard{});
  options.shard = shard.number;
  options.shard_count = shard.count;
  options.threads = arguments.jobs.threads();
  if (!arguments.no_waveforms && arguments.replay.empty()) {
    options.findings_folder = findings_folder(arguments, description);
  }
  return options;
}

int replay_steps(const VerifyArguments& arguments, Bench& bench, Outputs& outputs) {
  const std::string& steps = arguments.replay;
  const Script script = steps.starts_with('@') ? read_script(steps.substr(1), bench.description(), bench.wiring())
                                               : parse_script(steps, bench.description(), bench.wiring());
  const Replay played = replay(bench, script, arguments.vcd);
  return outputs.finish(played.results, to_text(played));
}

int verify_on_slurm(JobArray job, const Description& description, Outputs& outputs) {
  job.command.insert(job.command.end(), {"--junit", "/dev/null"});
  run_on_slurm(job);
  std::vector<std::string> shards;
  for (std::uint64_t task = 1; task <= job.tasks; ++task) {
    shards.push_back(job.json_of(task));
    if (!std::filesystem::exists(shards.back())) {
      throw InputError(fmt::format("task {} left no result: see {}", task, job.log_of(task).string()));
    }
  }
  const Results merged = merge_shards(description, shards);
  return outputs.finish(merged, to_text(merged));
}

int verify(const VerifyArguments& arguments) {
  if (arguments.init) return draft(arguments);
  if (!arguments.top.empty() || !arguments.include_folders.empty()) {
    throw InputError("--top and --include go with --init");
  }
  if (!arguments.vcd.empty() && arguments.replay.empty()) {
    throw InputError("--vcd goes with --replay; each finding gets a waveform of its own, in the folder of --findings");
  }
  const std::string& file = arguments.files[0];
  if (file.ends_with(".v") || file.ends_with(".sv")) {
    throw InputError(fmt::format("{} is RTL: draft a DUT file with verify --init {}", file, shell_quote(file)));
  }
  if (!arguments.merge && arguments.files.size() > 1) throw InputError("give one DUT file");
  const Description description = read_description(file);
  Outputs outputs(arguments, description.sources);
  if (arguments.merge) {
    const Results merged = merge_shards(description, {arguments.files.begin() + 1, arguments.files.end()});
    return outputs.finish(merged, to_text(merged));
  }

  CampaignOptions options = campaign_options(arguments, description);
  const Survey rtl = survey_and_warn(description.sources, arguments);
  const auto dut = verilated_dut(rtl, tell);
  options.make_dut = [&] { return verilated_dut(rtl); };
  Bench bench(description, *dut);
  for (const std::string& data : dut->data_files()) {
    note_input(data);
    // $readmemh takes such a file without a word.
    if (std::error_code error; std::filesystem::is_empty(data, error)) warn(data + ", which the RTL reads, is empty");
  }
  for (const std::string& warning : bench.wiring().warnings) warn(warning);
  if (!arguments.replay.empty()) return replay_steps(arguments, bench, outputs);

  const std::uint64_t batches_in_all = Traffic{bench, options.plan}.batch_count();
  if (const auto job = arguments.spread.job_array(description.sources.top + "-slurm", batches_in_all)) {
    return verify_on_slurm(*job, description, outputs);
  }

  // Until the first batch starts, Ctrl-C should end a long compilation at once.
  const std::atomic<bool>* interrupted = nullptr;
  const bool at_terminal = isatty(STDERR_FILENO) != 0;
  options.on_progress = [&](std::uint64_t started, std::uint64_t batches) {
    if (interrupted == nullptr) interrupted = &catch_interrupts();
    const bool more = started + 1 < batches && !*interrupted;
    if (at_terminal) fmt::print(stderr, "{:<16}\r", more ? fmt::format("Checking: {}%", 100 * started / batches) : "");
    return !*interrupted;
  };
  const Results results = run_campaign(bench, options);
  for (const std::string& data : dut->data_files()) note_input(data);  // the RTL may have opened more by now
  return outputs.finish(results, to_text(results));
}

}  // namespace

void add_verify(Command& program) {
  Command command =
      program.subcommand("verify", "Check someone else's RTL against the golden model, and explain what is wrong");
  auto arguments = std::make_shared<VerifyArguments>();
  command.arguments("FILE", arguments->files, "The DUT file, in TOML; with --init, the RTL or its .f list",
                    Command::required);
  command.option("--count N", arguments->count, "Operations in all; by default 100,000 for each kind");
  command.option("--seed S", arguments->seed, "Seeds the operands and the traffic");
  command.option("--op NAME", arguments->operations, "Check only this operation of the file; repeat for more");
  command.flag("--exhaustive", arguments->exhaustive, "Try every input in every mode");
  command.group("Output");
  command.option("--json FILE", arguments->json, "Write the result as JSON; - is standard output");
  command.option("--junit FILE", arguments->junit, "Write the result as JUnit XML");
  command.option("--findings DIR", arguments->findings, "Where each finding's waveform goes; by default TOP-findings");
  command.flag("--no-waveforms", arguments->no_waveforms, "Write no such folder");
  command.flag("--warnings", arguments->warnings, "Show Verilator's warnings in full, not the first of each kind");
  command.group("Replaying a finding");
  command.option("--replay STEPS|@FILE", arguments->replay, "Play just these steps, and show each result");
  command.option("--vcd FILE", arguments->vcd, "Write their waveform");
  command.group("Sharing a run out");
  arguments->jobs.declare(command);
  arguments->spread.declare(command);
  command.flag("--merge", arguments->merge, "Report on the shards whose JSON files follow the DUT file");
  command.group("Drafting a DUT file");
  command.flag("--init", arguments->init, "Print one, guessed from the ports of the RTL");
  command.option("--top MODULE", arguments->top, "The top module, if the RTL has several");
  command.option("--include DIR", arguments->include_folders, "A folder of included files or modules; repeat for more");
  command.action([arguments] { return verify(*arguments); });
}

}  // namespace fpusim::cli
