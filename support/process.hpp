// Runs another program, with no shell in between.
//
//   const ProcessResult result = run_process({"verilator", "--version"}, {.package = "verilator"});
//   if (!result.succeeded()) throw InputError("verilator " + result.ending() + ":\n" + result.output);
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace fpusim {

enum class Capture {
  together,  // standard output and standard error both go to `output`, in the order they were written
  apart,     // standard error goes to `errors`
  nothing,   // they are this process's own
};

struct ProcessOptions {
  Capture capture = Capture::together;
  std::filesystem::path folder{};                   // the working folder, if not this process's
  std::filesystem::path input = "/dev/null";        // the file that is standard input
  std::vector<std::string> environment{};           // NAME=VALUE, over this process's own
  std::function<void(std::string_view)> on_line{};  // receives each line of `output` as it arrives
  std::string package{};                            // the Debian package to suggest if the program is missing
};

struct ProcessResult {
  int exit_code = 0;  // 128 + signal if one ended it
  int signal = 0;
  std::string output;
  std::string errors;

  bool succeeded() const { return exit_code == 0; }
  std::string ending() const;  // "exited with status 1", "was ended by signal 9 (Killed)"
};

// Looks for arguments[0] in PATH and waits for it to end. Throws InputError if it cannot be started.
// After Ctrl-C or SIGTERM it ends the program, with all that the program started, and throws Interrupted.
ProcessResult run_process(const std::vector<std::string>& arguments, const ProcessOptions& options = {});

// Where run_process would find the program, or an empty path.
std::filesystem::path find_program(const std::string& name);

}  // namespace fpusim
