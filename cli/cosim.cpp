#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/simulation.hpp"
#include "support/error.hpp"

namespace fpusim::cli {
namespace {

struct CosimArguments {
  Simulation simulation;
  bool stress = false;
  std::string vcd;
  std::string rtl;
};

int cosim(CosimArguments& arguments) {
  analysis::RunOptions& options = arguments.simulation.options;
  if (options.random.has_value() != options.input.empty()) throw InputError("give either PROGRAM or --random N");
  if (options.random == 0) throw InputError("--random must be at least 1");
  if (options.random || arguments.stress) options.cosim.stress_seed = options.program.seed;
  options.engine = analysis::Engine::cosim;
  options.cosim.vcd = arguments.vcd;
  options.cosim.rtl = arguments.rtl;
  options.cosim.notify = [](std::string_view line) { fmt::print(stderr, "{}\n", line); };
  return arguments.simulation.execute();
}

}  // namespace

void add_cosim(Command& program) {
  Command command = program.subcommand("cosim", "Time a program with the RTL in lockstep, comparing every cycle");
  auto arguments = std::make_shared<CosimArguments>();
  command.option("--random N", arguments->simulation.options.random, "Run N random instructions, with --stress");
  command.flag("--stress", arguments->stress, "Refuse results at random, and put junk on idle pins");
  command.option("--vcd FILE", arguments->vcd, "Write the waveforms of model and RTL");
  command.option("--rtl DIR", arguments->rtl, "Check an edited copy of the RTL");
  arguments->simulation.declare(command, Command::optional);
  command.action([arguments] { return cosim(*arguments); });
}

}  // namespace fpusim::cli
