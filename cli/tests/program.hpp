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

  // A command line in which `fpusim` is the built program.
  ProcessResult shell(const std::string& command) const {
    return run({"sh", "-c", R"(fpusim() { "$0" "$@"; }; )" + command, FPUSIM_PROGRAM});
  }

  // A folder of the repository, to the same place here.
  void copy_in(const std::filesystem::path& folder) const {
    create_directories(path() / folder);
    copy(FPUSIM_SOURCE_DIR / folder, path() / folder, std::filesystem::copy_options::recursive);
  }

  std::string read(const std::string& name) const { return read_text(path() / name); }
};

}  // namespace fpusim::cli
