#include "testbench/verify/session.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"
#include "testbench/verify/campaign.hpp"
#include "testbench/verify/draft.hpp"
#include "testbench/verify/verilated_dut.hpp"

namespace fpusim::testbench::verify {
namespace {

constexpr std::uint64_t default_count_each = 100'000;

// Opened before the work, so that a path that cannot be written is refused at once.
class Outputs {
 public:
  Outputs(const SessionOptions& options, const Sources& sources, const Console& console) : console_(console) {
    // No output may replace the RTL, which only Verilator opens.
    for (const std::filesystem::path& file : sources.files) note_input(file);
    for (const std::filesystem::path& list : sources.file_lists) note_input(list);
    if (!options.vcd.empty()) check_writable(options.vcd);
    if (!options.json.empty()) json_.emplace(options.json);
    if (!options.junit.empty()) junit_.emplace(options.junit);
  }

  Results finish(const Results& results) { return finish(results, to_text(results)); }
  Results finish(const Results& results, const std::string& text) {
    console_.print(text);
    write(json_, to_json, results);
    write(junit_, to_junit, results);
    return results;
  }

 private:
  static void write(std::optional<OutputFile>& file, std::string (*format)(const Results&), const Results& results) {
    if (!file) return;
    file->write(format(results));
    file->commit();
  }

  const Console& console_;
  std::optional<OutputFile> json_;
  std::optional<OutputFile> junit_;
};

Description read_dut_file(const std::string& file) {
  if (is_rtl_file(file)) {
    throw InputError(fmt::format("{} is RTL: draft a DUT file with verify --init {}", file, shell_quote(file)));
  }
  return read_description(file);
}

Survey survey_and_warn(const Sources& sources, bool in_full, const Console& console) {
  Survey found = survey(sources);
  if (in_full) {
    for (const RtlWarning& warning : found.warnings) console.tell(trim(warning.text));
  } else {
    for (const std::string& line : summary_of(found.warnings)) console.warn(line);
  }
  return found;
}

// The positions, in the DUT file, of the operations that --op names.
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

// The folder is made only when there is a finding, so the write is tried in its nearest parent that exists.
std::filesystem::path findings_folder(const SessionOptions& options, const Description& description,
                                      const Console& console) {
  std::filesystem::path folder = options.findings.empty() ? description.sources.top + "-findings" : options.findings;
  std::filesystem::path trial = folder / "1.vcd";
  for (std::error_code error; trial.has_parent_path() && !exists(trial.parent_path(), error) && !error;) {
    trial = trial.parent_path();
  }
  try {
    check_writable(trial);
  } catch (const InputError& error) {
    if (!options.findings.empty()) throw;
    console.warn(
        fmt::format("{}; findings will have no waveforms, unless --findings names another folder", error.what()));
    return {};
  }
  return folder;
}

CampaignOptions campaign_for(const SessionOptions& options, const Description& description, const Console& console) {
  CampaignOptions campaign{{0, options.seed, options.exhaustive, chosen_operations(description, options.operations)}};
  if (options.exhaustive && options.count) throw InputError("give --count or --exhaustive, not both");
  campaign.plan.count = options.count.value_or(default_count_each * campaign.plan.operations.size());
  const Shard shard = options.spread.shard.value_or(Shard{});
  campaign.shard = shard.number;
  campaign.shard_count = shard.count;
  campaign.threads = options.threads;
  campaign.on_progress = options.on_progress;
  if (!options.no_waveforms && options.replay.empty()) {
    campaign.findings_folder = findings_folder(options, description, console);
  }
  return campaign;
}

Replay replay_steps(const SessionOptions& options, Bench& bench) {
  const std::string& steps = options.replay;
  const Script script = steps.starts_with('@') ? read_script(steps.substr(1), bench.description(), bench.wiring())
                                               : parse_script(steps, bench.description(), bench.wiring());
  return replay(bench, script, options.vcd);
}

Results check_on_slurm(JobArray job, const Description& description, const Console& console) {
  job.command.insert(job.command.end(), {"--junit", "/dev/null"});
  return merge_shards(description, job.run_for_results(console), [&](std::uint64_t task) {
    throw InputError(fmt::format("task {} left no result: see {}", task, job.log_of(task).string()));
  });
}

}  // namespace

bool is_rtl_file(std::string_view name) {
  return has_extension(name, ".v") || has_extension(name, ".sv");
}

Results check_dut(const std::string& dut_file, const SessionOptions& options, const Console& console) {
  const Description description = read_dut_file(dut_file);
  Outputs outputs(options, description.sources, console);
  CampaignOptions campaign = campaign_for(options, description, console);
  const Survey rtl = survey_and_warn(description.sources, options.full_warnings, console);
  const auto dut = verilated_dut(rtl, console.tell);
  campaign.make_dut = [&] { return verilated_dut(rtl); };
  Bench bench(description, *dut);
  for (const std::string& data : dut->data_files()) {
    note_input(data);
    // $readmemh accepts an empty file with no message.
    if (std::error_code error; std::filesystem::is_empty(data, error)) {
      console.warn(data + ", which the RTL reads, is empty");
    }
  }
  for (const std::string& warning : bench.wiring().warnings) console.warn(warning);
  if (!options.replay.empty()) {
    const Replay played = replay_steps(options, bench);
    return outputs.finish(played.results, to_text(played));
  }

  const std::uint64_t batches = Traffic{bench, campaign.plan}.batch_count();
  if (const auto job = options.spread.job_array(description.sources.top + "-slurm", batches)) {
    return outputs.finish(check_on_slurm(*job, description, console));
  }
  const Results results = run_campaign(bench, campaign);
  for (const std::string& data : dut->data_files()) note_input(data);  // the RTL may have opened more by now
  return outputs.finish(results);
}

Results report_on_shards(const std::string& dut_file, const std::vector<std::string>& shard_files,
                         const SessionOptions& options, const Console& console) {
  const Description description = read_dut_file(dut_file);
  Outputs outputs(options, description.sources, console);
  return outputs.finish(merge_shards(description, shard_files));
}

void print_draft(const DraftOptions& options, const Console& console) {
  Sources sources;
  sources.top = options.top;
  sources.include_folders.assign(options.include_folders.begin(), options.include_folders.end());
  for (const std::string& file : options.files) {
    if (!std::filesystem::is_regular_file(file)) throw InputError(fmt::format("there is no file '{}'", file));
    (has_extension(file, ".f") ? sources.file_lists : sources.files).emplace_back(file);
  }
  const Survey found = survey_and_warn(sources, options.full_warnings, console);
  sources.top = found.top;
  console.print(draft_description(sources, found.ports));
}

}  // namespace fpusim::testbench::verify
