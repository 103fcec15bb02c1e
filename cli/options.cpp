#include "cli/options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/parallel.hpp"
#include "support/text.hpp"

namespace fpusim::cli {

void DesignOptions::declare(Command& command) {
  command.option("--config NAME|FILE", config, "A preset or a TOML file, if not the default design");
  command.option("--set KEY=VALUE", settings, "Change one key of the design; repeat for more");
}

pipeline::Configuration DesignOptions::load() const {
  pipeline::Configuration configuration = pipeline::load_configuration(name(), settings);
  for (const std::string& warning : configuration.warnings) warn(warning);
  return configuration;
}

void ProgramArguments::declare(Command& command) {
  command.passed_on("ARG", arguments_, "After --, the program's own arguments");
  command.group("Program");
  command.option("--iterations N", iterations_, "Repeat a bare list of instructions");
  command.option("--seed S", seed_, "Seed of all that is random, if not 1");
  command.option("--allow-dir DIR", allowed_folders_, "Let the program open files in this folder; repeat for more");
  command.option("--compiler PATH", compiler_, "Builds source files, if not riscv64-linux-gnu-gcc");
  command.option("--cflags FLAGS", compiler_flags_, "Flags for it, after the usual ones: --cflags '-O3 -ffast-math'");

  command.group("Region");
  command.option("--skip N", skip_, "Execute this many instructions before timing any");
  command.option("--max-instructions N", max_instructions_, "Stop after timing this many");
  command.option("--function NAME", function_, "Time only the calls of this function");
}

void ProgramArguments::apply(isa::ProgramOptions& program, traces::RegionOptions& region) const {
  if (iterations_ == 0) throw InputError("--iterations must be at least 1");
  if (max_instructions_ == 0) throw InputError("--max-instructions must be at least 1");
  if (!arguments_.empty()) program.arguments = arguments_;
  program.iterations = iterations_.value_or(program.iterations);
  program.seed = seed_.value_or(program.seed);
  program.allowed_folders.assign(allowed_folders_.begin(), allowed_folders_.end());
  if (!compiler_.empty()) program.compiler = compiler_;
  for (const std::string& flags : compiler_flags_) {
    for (const std::string_view word : split(flags, " \t\n")) program.compiler_flags.emplace_back(word);
  }
  region.skip = skip_.value_or(region.skip);
  region.max_instructions = max_instructions_.value_or(region.max_instructions);
  if (!function_.empty()) region.function = function_;
}

void JobsOption::declare(Command& command) {
  command.option("--jobs N", jobs, "Threads; by default one for each core");
}

std::size_t JobsOption::threads() const {
  constexpr std::uint64_t most = 1024;
  if (jobs == 0 || jobs > most) throw InputError(fmt::format("--jobs must be from 1 to {}", most));
  return jobs.value_or(available_cores());
}

void SpreadOptions::declare(Command& command) {
  command.option("--shard I/N", shard_, "Do only part I of N");
  command.flag("--slurm", slurm_, "Run the parts as a Slurm job array, wait, and merge them");
  command.option("--tasks N", tasks_, "How many parts, if not 16");
  command.option("--sbatch OPTION", sbatch_, "For sbatch, such as --sbatch=--partition=long; repeat for more");
}

std::optional<Shard> SpreadOptions::shard() const {
  return shard_.empty() ? std::nullopt : std::optional{Shard::parse(shard_)};
}

std::optional<JobArray> SpreadOptions::job_array(const std::filesystem::path& folder, std::uint64_t most_tasks) const {
  constexpr std::uint64_t usual_tasks = 16;
  constexpr std::uint64_t largest_array = 100'000;
  if (!slurm_ && (tasks_ || !sbatch_.empty())) throw InputError("--tasks and --sbatch go with --slurm");
  if (tasks_ == 0 || tasks_ > largest_array) {
    throw InputError(fmt::format("--tasks must be from 1 to {}", largest_array));
  }
  if (!slurm_ || !shard_.empty()) return std::nullopt;
  JobArray job{command_line(), std::min(tasks_.value_or(usual_tasks), most_tasks), folder, sbatch_};
  job.command[0] = std::filesystem::read_symlink("/proc/self/exe");
  return job;
}

void run_on_slurm(const JobArray& job) {
  tell(fmt::format("Waiting for {} Slurm tasks, whose logs go to {}", job.tasks, job.folder.string()));
  constexpr std::size_t most_shown = 8;
  const std::vector<std::string> troubles = job.run();
  for (std::size_t i = 0; i < std::min(troubles.size(), most_shown); ++i) warn(troubles[i]);
  if (troubles.size() > most_shown) {
    warn(fmt::format("and {}: see the logs", counted(troubles.size() - most_shown, "other task")));
  }
}

void JsonOutput::declare(Command& command) {
  command.option("--json FILE", path_, "Write the result as JSON; - is standard output");
}

void JsonOutput::open() {
  if (!path_.empty() && !file_) file_ = std::make_unique<OutputFile>(path_);
}

std::string JsonOutput::document(const Json& result) {
  return Json{{"schema", 1}}.merge(result).indented() + "\n";
}

void JsonOutput::write(const Json& result) {
  open();
  if (!file_) return;
  file_->write(document(result));
  file_->commit();
}

}  // namespace fpusim::cli
