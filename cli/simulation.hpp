// What `run` and `cosim` share: nearly all their options, and how a result reaches the user.
#pragma once

#include "analysis/driver/run.hpp"
#include "cli/options.hpp"

namespace fpusim::cli {

struct Simulation {
  analysis::RunOptions options;
  DesignOptions design;
  JsonOutput json;
  ProgramArguments program;
  std::vector<std::string> traps;

  void declare(Command& command, Command::Need need);
  // Fills in `options` from the rest. A command may then change them.
  void prepare();
  int execute();
};

}  // namespace fpusim::cli
