// Options that several commands share.
#pragma once

#include <cstdio>
#include <fpusim/run.hpp>
#include <memory>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "pipeline/design/config.hpp"
#include "support/json.hpp"
#include "support/output_file.hpp"
#include "support/shards.hpp"

namespace fpusim::cli {

// Prints a report on `reports`, and news and warnings on standard error.
Console console(std::FILE* reports);

int exit_status(RunResult::Verdict verdict);

// --config and --set.
void declare_design(Command& command, DesignSpec& design);
// How a program is built, what it may reach, and which part of its run is timed.
void declare_program(Command& command, ProgramSpec& program);
// The cells that RTL is mapped to.
void declare_library(Command& command, LibrarySpec& library);

// For a command that loads the design itself.
struct DesignOptions : DesignSpec {
  void declare(Command& command) { declare_design(command, *this); }
  pipeline::Configuration load() const;  // and prints its warnings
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
  Spread read() const;  // throws InputError

 private:
  std::string shard_;
  bool slurm_ = false;
  std::optional<std::uint64_t> tasks_;
  std::vector<std::string> sbatch_;
};

// --json. Without the option, open and write do nothing.
class JsonOutput {
 public:
  void declare(Command& command);
  // Call it before the work, so that a path that cannot be written, or is one of the inputs, is refused at once.
  void open();
  void write(const Json& result) { write_document(json_document(result)); }
  void write_document(const std::string& text);

  // If so, the command prints nothing else there.
  bool is_standard_output() const { return path_ == "-"; }

 private:
  std::string path_;
  std::unique_ptr<OutputFile> file_;
};

}  // namespace fpusim::cli
