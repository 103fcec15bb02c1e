#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "testbench/verify/session.hpp"

namespace fpusim::cli {
namespace {

using namespace testbench::verify;

struct VerifyArguments {
  std::vector<std::string> files;
  SessionOptions session;
  JobsOption jobs;
  SpreadOptions spread;
  bool merge = false;
  bool init = false;
  std::string top;
  std::vector<std::string> include_folders;
};

// Ctrl-C is caught only once the first batch starts, so that it ends a long compilation at once.
auto campaign_progress() {
  return [interrupted = static_cast<const std::atomic<bool>*>(nullptr), at_terminal = isatty(STDERR_FILENO) != 0](
             std::uint64_t started, std::uint64_t batches) mutable {
    if (interrupted == nullptr) interrupted = &catch_interrupts();
    const bool more = started + 1 < batches && !*interrupted;
    if (at_terminal) fmt::print(stderr, "{:<16}\r", more ? fmt::format("Checking: {}%", 100 * started / batches) : "");
    return !*interrupted;
  };
}

int exit_status(const Results& results) {
  if (results.interrupted && results.findings.empty()) return interrupted_status();
  return results.passed() ? all_well : failed;
}

int verify(VerifyArguments& arguments) {
  const std::vector<std::string>& files = arguments.files;
  SessionOptions& session = arguments.session;
  if (arguments.init) {
    print_draft({files, arguments.top, arguments.include_folders, session.full_warnings}, console(stdout));
    return all_well;
  }
  if (!arguments.top.empty() || !arguments.include_folders.empty()) {
    throw InputError("--top and --include go with --init");
  }
  if (!session.vcd.empty() && session.replay.empty()) {
    throw InputError("--vcd goes with --replay; each finding gets a waveform of its own, in the folder of --findings");
  }
  const Console out = console(session.json == "-" || session.junit == "-" ? stderr : stdout);
  if (arguments.merge) return exit_status(report_on_shards(files[0], {files.begin() + 1, files.end()}, session, out));

  // check_dut() has better advice for someone who gave it RTL.
  if (files.size() > 1 && !is_rtl_file(files[0])) throw InputError("give one DUT file");
  session.threads = arguments.jobs.threads();
  session.spread = arguments.spread.read();
  session.on_progress = campaign_progress();
  return exit_status(check_dut(files[0], session, out));
}

}  // namespace

void add_verify(Command& program) {
  Command command =
      program.subcommand("verify", "Check someone else's RTL against the golden model, and explain what is wrong");
  auto arguments = std::make_shared<VerifyArguments>();
  SessionOptions& session = arguments->session;
  command.arguments("FILE", arguments->files, "The DUT file, in TOML; with --init, the RTL or its .f list",
                    Command::required);
  command.option("--count N", session.count, "How many operations to check in all; by default 100,000 of each kind");
  command.option("--seed S", session.seed, "Seed of the operands and of the handshakes");
  command.option("--op NAME", session.operations, "Check only this operation of the DUT file; repeat for more");
  command.flag("--exhaustive", session.exhaustive, "Try every input in every rounding mode");
  command.group("Output");
  command.option("--json FILE", session.json, "Write the result as JSON; - is standard output");
  command.option("--junit FILE", session.junit, "Write the result as JUnit XML");
  command.option("--findings DIR", session.findings, "Where each finding's waveform goes; by default TOP-findings");
  command.flag("--no-waveforms", session.no_waveforms, "Write no waveforms of findings");
  command.flag("--warnings", session.full_warnings, "Show Verilator's warnings in full, not the first of each kind");
  command.group("Replaying a finding");
  command.option("--replay STEPS|@FILE", session.replay,
                 "Play only these steps, as a finding lists them, and show each result");
  command.option("--vcd FILE", session.vcd, "Write the waveform of the replay");
  command.group("Threads and shards");
  arguments->jobs.declare(command);
  arguments->spread.declare(command);
  command.flag("--merge", arguments->merge, "Merge shards into one report: give the DUT file, then their JSON files");
  command.group("Drafting a DUT file");
  command.flag("--init", arguments->init, "Print a DUT file, guessed from the ports of the RTL");
  command.option("--top MODULE", arguments->top, "The top module, if the RTL has several");
  command.option("--include DIR", arguments->include_folders, "A folder of included files or modules; repeat for more");
  command.action([arguments] { return verify(*arguments); });
}

}  // namespace fpusim::cli
