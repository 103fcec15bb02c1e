// Builds bare_metal.c and runs Spike on it, for tests and for the benchmark.
#pragma once

#include <fmt/core.h>

#include <cstdlib>
#include <string>
#include <vector>

#include "support/error.hpp"
#include "support/process.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim::traces {

inline void run_or_throw(const std::vector<std::string>& command) {
  const ProcessResult result = run_process(command);
  if (!result.succeeded()) throw InputError(fmt::format("{} {}:\n{}", command[0], result.ending(), result.output));
}

inline std::string build_bare_metal(const TemporaryFolder& folder, int xlen, int order = 5, int rounds = 3) {
  std::string elf = folder.path() / fmt::format("bare_metal{}", xlen);
  run_or_throw({"riscv64-linux-gnu-gcc", "-O2", "-fno-math-errno", "-static", "-nostdlib", "-mcmodel=medany",
                "-fno-pie", "-mno-relax", "-Wl,-Ttext=0x80000000,-N,--build-id=none",
                fmt::format("-march=rv{}gc", xlen), xlen == 32 ? "-mabi=ilp32d" : "-mabi=lp64d",
                fmt::format("-DORDER={}", order), fmt::format("-DROUNDS={}", rounds),
                std::string(FPUSIM_SOURCE_DIR) + "/traces/tests/bare_metal.c", "-o", elf});
  return elf;
}

// The path of the log. `options` choose its form.
inline std::string spike_log_of(const std::string& elf, int xlen, const std::vector<std::string>& options) {
  const char* const spike = std::getenv("FPUSIM_SPIKE");
  if (spike == nullptr) throw InputError("set FPUSIM_SPIKE to the path of spike");
  std::vector<std::string> command{spike, fmt::format("--isa=rv{}gc", xlen), "--priv=mu", "--log=" + elf + ".log"};
  command.insert(command.end(), options.begin(), options.end());
  command.push_back(elf);
  run_or_throw(command);
  return elf + ".log";
}

}  // namespace fpusim::traces
