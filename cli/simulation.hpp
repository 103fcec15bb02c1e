// What `run` and `cosim` share: nearly all their options, and how a result reaches the user.
#pragma once

#include "analysis/run.hpp"
#include "cli/options.hpp"

namespace fpusim::cli {

struct Simulation {
  analysis::RunOptions options;
  DesignOptions design;
  JsonOutput json;
  std::vector<std::string> allowed_folders;
  std::vector<std::string> compiler_flags;
  std::vector<std::string> traps;
  std::optional<std::uint64_t> max_instructions;

  void declare(Command& command, Command::Need program);
  int execute();
};

}  // namespace fpusim::cli
