#include "support/shards.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace fpusim {

Shard Shard::parse(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto number = parse_decimal<std::uint64_t>(text.substr(0, slash));
  const auto count = parse_decimal<std::uint64_t>(text.substr(slash + 1));
  if (slash != std::string_view::npos && number && count && *number >= 1 && *number <= *count) return {*number, *count};
  throw InputError(fmt::format("--shard {}: expected I/N, with I from 1 to N", printable(text)));
}

std::filesystem::path JobArray::json_of(std::uint64_t task) const {
  return folder / fmt::format("task-{}.json", task);
}

std::filesystem::path JobArray::log_of(std::uint64_t task) const {
  return folder / fmt::format("task-{}.log", task);
}

void JobArray::run() const {
  make_folder(folder);
  for (std::uint64_t task = 1; task <= tasks; ++task) {
    std::error_code ignored;
    std::filesystem::remove(json_of(task), ignored);
    std::filesystem::remove(log_of(task), ignored);
  }
  // What follows "--" is a simulated program's.
  const auto passed_on = std::ranges::find(command, "--");
  const std::filesystem::path script = std::filesystem::absolute(folder / "job.sh");
  write_file(script, fmt::format(R"(#!/bin/sh
task={}"$SLURM_ARRAY_TASK_ID"
exec {} --shard "$SLURM_ARRAY_TASK_ID/{}" --json "$task.json" {} >"$task.log" 2>&1
)",
                                 shell_quote((script.parent_path() / "task-").string()),
                                 shell_command({command.begin(), passed_on}), tasks,
                                 shell_command({passed_on, command.end()})));

  std::vector<std::string> submit{"sbatch", "--job-name=fpusim", "--output=/dev/null"};
  submit.insert(submit.end(), options.begin(), options.end());
  submit.insert(submit.end(), {"--wait", fmt::format("--array=1-{}", tasks), script});
  const ProcessResult result = run_process(submit, {.package = "slurm-client"});
  if (result.output.find("Submitted batch job") == std::string::npos) {
    throw InputError(fmt::format("sbatch {}:\n{}", result.ending(), trim(result.output)));
  }
}

}  // namespace fpusim
