// Runs the built program as a user would, in a scratch folder.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "support/process.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

#define CHECK_HAS(text, part) CHECK_MESSAGE((text).find(part) != std::string::npos, (text))

namespace fpusim::cli {

inline const std::filesystem::path samples = FPUSIM_SOURCE_DIR "/traces/samples";

struct Scratch : TemporaryFolder {
  ProcessResult run(const std::vector<std::string>& command, const std::filesystem::path& input = "/dev/null") const {
    return run_process(command, {.capture = Capture::apart, .folder = path(), .input = input});
  }

  ProcessResult fpusim(std::vector<std::string> arguments, const std::filesystem::path& input = "/dev/null") const {
    arguments.insert(arguments.begin(), FPUSIM_PROGRAM);
    return run(arguments, input);
  }

  std::string read(const std::string& name) const { return read_text(path() / name); }
};

}  // namespace fpusim::cli
