// Makes the pages of runs, and has pages/run_page.py use them in Chromium.
#pragma once

#include "cli/tests/program.hpp"

namespace fpusim::cli {

// `name` is that of a check in the script.
inline void make_page(const Scratch& scratch, const std::string& name, const std::string& command, int status = 0) {
  const ProcessResult result =
      scratch.shell(command + " --hot-spots --numerics --html " + name + ".html --json " + name + ".json");
  REQUIRE_MESSAGE(result.exit_code == status, result.errors);
  scratch.write(name + ".txt", result.errors);
}

inline void use_pages(const Scratch& scratch, std::vector<std::string> names) {
  names.insert(names.begin(), {"python3", "-B", FPUSIM_SOURCE_DIR "/cli/tests/pages/run_page.py"});
  const ProcessResult result = scratch.run(names);
  CHECK_MESSAGE(result.succeeded(), result.errors);
}

}  // namespace fpusim::cli
