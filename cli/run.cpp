#include "cli/commands.hpp"
#include "cli/simulation.hpp"

namespace fpusim::cli {

void add_run(Command& program) {
  Command command = program.subcommand("run", "Time a program or a trace");
  auto simulation = std::make_shared<Simulation>();
  auto engine = std::make_shared<std::string>("fast");
  command.choice("--engine", *engine, {"fast", "systemc"},
                 "Both give the same cycles; systemc also checks each result");
  simulation->declare(command, Command::required);
  command.flag("--what-if", simulation->options.reports.what_if,
               "Rank one-step changes to the design by the cycles that they save");
  command.action([simulation, engine] {
    simulation->options.engine = *engine == "fast" ? Engine::fast : Engine::systemc;
    return simulation->execute();
  });
}

}  // namespace fpusim::cli
