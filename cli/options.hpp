// Options that several commands share.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "pipeline/design/config.hpp"
#include "support/json.hpp"
#include "support/output_file.hpp"
#include "support/shards.hpp"
#include "traces/replay/region.hpp"

namespace fpusim::cli {

// --config and --set.
struct DesignOptions {
  std::string config;
  std::vector<std::string> settings;

  void declare(Command& command);
  std::string name() const { return config.empty() ? "default" : config; }
  pipeline::Configuration load() const;  // and prints its warnings
};

// How a program is built, what it may reach, and which part of its run is timed.
class ProgramArguments {
 public:
  void declare(Command& command);
  // Sets what was given, and leaves the rest. Throws InputError.
  void apply(isa::ProgramOptions& program, traces::RegionOptions& region) const;

 private:
  std::vector<std::string> arguments_;
  std::optional<std::uint64_t> iterations_;
  std::optional<std::uint64_t> seed_;
  std::string compiler_;
  std::optional<std::uint64_t> skip_;
  std::string function_;
  std::vector<std::string> allowed_folders_;
  std::vector<std::string> compiler_flags_;
  std::optional<std::uint64_t> max_instructions_;
};

struct JobsOption {
  std::optional<std::uint64_t> jobs;

  void declare(Command& command);
  std::size_t threads() const;  // throws InputError
};

// --shard, and --slurm, which runs this very command once for each shard.
class SpreadOptions {
 public:
  void declare(Command& command);

  // Both throw InputError.
  std::optional<Shard> shard() const;
  // Nothing unless this process is the one to submit. It has at most `most_tasks`.
  std::optional<JobArray> job_array(const std::filesystem::path& folder, std::uint64_t most_tasks) const;

 private:
  std::string shard_;
  bool slurm_ = false;
  std::optional<std::uint64_t> tasks_;
  std::vector<std::string> sbatch_;
};

// Says so, submits the job, waits for it, and warns of each task that came to a bad end.
void run_on_slurm(const JobArray& job);

// --json. Without the option, open and write do nothing.
class JsonOutput {
 public:
  void declare(Command& command);
  // Before the work, so that a path that cannot be written, or is one of the inputs, is refused at once.
  void open();
  // The members of `result`, after "schema".
  static std::string document(const Json& result);
  void write(const Json& result);

  const std::string& path() const { return path_; }
  // If so, leave out any other text that would go there.
  bool is_standard_output() const { return path_ == "-"; }

 private:
  std::string path_;
  std::unique_ptr<OutputFile> file_;
};

}  // namespace fpusim::cli
