// A scratch folder for commands that give JSON, or are refused.
#pragma once

#include <nlohmann/json.hpp>

#include "cli/tests/program.hpp"

namespace fpusim::cli {

struct Desk : Scratch {
  nlohmann::json json(const std::string& command, int status = 0) const {
    const ProcessResult result = shell(command + " --json -");
    REQUIRE_MESSAGE(result.exit_code == status, command, "\n", result.errors);
    return nlohmann::json::parse(result.output);
  }

  void check_refused(const std::string& command, const std::string& cause) const {
    const ProcessResult result = shell(command);
    CHECK_MESSAGE(result.exit_code == 2, command);
    CHECK_HAS(result.errors, cause);
  }
};

}  // namespace fpusim::cli
