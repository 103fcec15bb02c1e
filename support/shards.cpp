#include "support/shards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace fpusim {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t longest_quotation = 300;

// Removes each --array, whose range is ours to set, and returns the last one's limit, such as "%4".
std::string take_throttle(std::vector<std::string>& options) {
  const char* inherited = std::getenv("SBATCH_ARRAY_INX");
  std::string array = inherited != nullptr ? inherited : "";
  for (auto option = options.begin(); option != options.end();) {
    const std::string name = option->substr(0, option->find_first_of("= "));
    // sbatch takes any prefix of an option's name that is not ambiguous.
    if (!name.starts_with("-a") && !(name.starts_with("--ar") && std::string_view("--array").starts_with(name))) {
      ++option;
      continue;
    }
    const bool value_follows = *option == name && (name == "-a" || name.starts_with("--"));
    const auto last = value_follows && option + 1 != options.end() ? option + 1 : option;
    if (last->find('%') != std::string::npos) array = *last;
    option = options.erase(option, last + 1);
  }
  const std::size_t sign = array.find('%');
  if (sign == std::string::npos) return "";
  if (!parse_decimal<std::uint32_t>(std::string_view(array).substr(sign + 1))) {
    throw InputError(fmt::format("sbatch's '{}': after % comes how many tasks may run at once", printable(array)));
  }
  return array.substr(sign);
}

// In Slurm's patterns %a is the task and %% a percent sign. A backslash turns them off, and has no escape.
std::string output_option(std::string_view stem) {
  if (stem.find('\\') != std::string_view::npos) return "--output=slurm-%A_%a.out";
  std::string option = "--output=";
  for (const char letter : stem) option.append(letter == '%' ? 2 : 1, letter);
  return option + "%a.log";
}

// What Slurm said of a task, or else the last line that it printed if it left no result. Empty if all is well.
std::string trouble_in(const fs::path& log, bool has_result) {
  std::ifstream file(log);
  if (!file) return has_result ? "" : "it did not start";
  std::string last = "it printed nothing";
  std::string from_slurm;
  for (std::string line; std::getline(file, line);) {
    if (line.find("*** JOB ") != std::string::npos) return line.substr(line.find("*** JOB "));
    if (line.starts_with("slurmstepd") || line.find("oom_kill") != std::string::npos) from_slurm = line;
    if (!trim(line).empty()) last = line;
  }
  return from_slurm.empty() && !has_result ? last : from_slurm;
}

}  // namespace

Shard Shard::parse(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto number = parse_decimal<std::uint64_t>(text.substr(0, slash));
  const auto count = parse_decimal<std::uint64_t>(text.substr(slash + 1));
  if (slash != std::string_view::npos && number && count && *number >= 1 && *number <= *count) return {*number, *count};
  throw InputError(fmt::format("--shard {}: expected I/N, with I from 1 to N", printable(text)));
}

fs::path JobArray::json_of(std::uint64_t task) const {
  return folder / fmt::format("task-{}.json", task);
}

fs::path JobArray::log_of(std::uint64_t task) const {
  return folder / fmt::format("task-{}.log", task);
}

std::vector<std::string> JobArray::run() const {
  std::vector<std::string> others = options;
  const std::string throttle = take_throttle(others);
  make_folder(folder);
  for (std::uint64_t task = 1; task <= tasks; ++task) {
    std::error_code ignored;
    fs::remove(json_of(task), ignored);
    fs::remove(log_of(task), ignored);
  }
  // What follows "--" is a simulated program's.
  const auto passed_on = std::ranges::find(command, "--");
  const fs::path script = fs::absolute(folder / "job.sh");
  const std::string stem = script.parent_path() / "task-";
  write_file(script, fmt::format(R"(#!/bin/sh
task={}"$SLURM_ARRAY_TASK_ID"
exec >>"$task.log" 2>&1
cd {} || exit
exec {} --shard "$SLURM_ARRAY_TASK_ID/{}" --json "$task.json" {}
)",
                                 shell_quote(stem), shell_quote(fs::current_path().string()),
                                 shell_command({command.begin(), passed_on}), tasks,
                                 shell_command({passed_on, command.end()})));

  // Slurm says why it ended a task in the job's own output, so that is the task's log too.
  std::vector<std::string> submit{"sbatch", "--job-name=fpusim", "--open-mode=append", output_option(stem)};
  submit.insert(submit.end(), others.begin(), others.end());
  submit.insert(submit.end(), {"--wait", fmt::format("--array=1-{}{}", tasks, throttle), script});
  const ProcessResult result = run_process(submit, {.package = "slurm-client"});

  // What sbatch prints depends on its options, and its status on the tasks'. Only the logs show what ran.
  std::vector<std::string> troubles;
  bool any_ran = false;
  for (std::uint64_t task = 1; task <= tasks; ++task) {
    any_ran = any_ran || fs::exists(log_of(task));
    const std::string trouble = trouble_in(log_of(task), fs::exists(json_of(task)));
    if (!trouble.empty()) troubles.push_back(fmt::format("task {}: {}", task, printable(trouble, longest_quotation)));
  }
  if (!any_ran) {
    throw InputError(fmt::format("sbatch {}, and no task left a log in {}\n{}", result.ending(), folder.string(),
                                 trim(result.output)));
  }
  return troubles;
}

std::vector<std::string> JobArray::run_for_results(const Console& console) const {
  constexpr std::size_t most_shown = 8;
  console.tell(fmt::format("Waiting for {} Slurm tasks, whose logs go to {}", tasks, folder.string()));
  const std::vector<std::string> troubles = run();
  for (std::size_t i = 0; i < std::min(troubles.size(), most_shown); ++i) console.warn(troubles[i]);
  if (troubles.size() > most_shown) {
    console.warn(fmt::format("and {}: see the logs", counted(troubles.size() - most_shown, "other task")));
  }
  std::vector<std::string> files;
  for (std::uint64_t task = 1; task <= tasks; ++task) files.push_back(json_of(task));
  return files;
}

std::optional<JobArray> Spread::job_array(const fs::path& folder, std::uint64_t items) const {
  if (!slurm) return std::nullopt;
  return JobArray{slurm->command, std::min(slurm->tasks, items), folder, slurm->options};
}

void merge_shard_files(const std::vector<std::string>& files,
                       const std::function<void(std::uint64_t, const Json&)>& add, const OnLostShard& on_lost) {
  for (std::uint64_t position = 1; position <= files.size(); ++position) {
    const std::string& file = files[position - 1];
    const Json result = on_lost ? Json::read_or_null(file) : Json::read(file);
    if (on_lost && result.is_null()) {
      on_lost(position);
      continue;
    }
    try {
      add(position, result);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", file, error.what()));
    }
  }
}

}  // namespace fpusim
