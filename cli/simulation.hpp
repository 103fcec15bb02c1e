// What `run` and `cosim` share: nearly all their options, and how a result reaches the user.
#pragma once

#include <fpusim/run.hpp>

#include "cli/options.hpp"

namespace fpusim::cli {

// With a line of progress, and news and warnings on standard error. Ctrl-C stops it.
RunResult run_at_terminal(const ProgramSpec& program, const DesignSpec& design, RunOptions options);

struct Simulation {
  ProgramSpec program;
  DesignSpec design;
  RunOptions options;
  JsonOutput json;

  void declare(Command& command, Command::Need need);
  int execute();

 private:
  std::vector<std::string> more_files_;
};

}  // namespace fpusim::cli
