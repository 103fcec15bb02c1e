#include "analysis/driver/campaign.hpp"
#include "cli/commands.hpp"
#include "cli/simulation.hpp"

namespace fpusim::cli {
namespace {

struct CosimArguments {
  Simulation simulation;
  SpreadOptions spread;
};

int cosim_on_slurm(Simulation& simulation, const Spread& spread) {
  const Console out = console(stderr);
  const JobArray job = analysis::plan_campaign(simulation.program, simulation.design, simulation.options, spread, out);
  simulation.json.open();
  const analysis::RunReport merged = analysis::run_campaign(job, out);
  out.print(merged.text);
  simulation.json.write(merged.json);
  return exit_status(merged.verdict);
}

int cosim(CosimArguments& arguments) {
  Simulation& simulation = arguments.simulation;
  simulation.options.engine = Engine::cosim;
  const Spread spread = arguments.spread.read();
  if (spread.slurm) return cosim_on_slurm(simulation, spread);
  if (spread.shard) simulation.program = analysis::shard_of(simulation.program, *spread.shard);
  return simulation.execute();
}

}  // namespace

void add_cosim(Command& program) {
  Command command = program.subcommand("cosim", "Time a program with the RTL in lockstep, comparing every cycle");
  auto arguments = std::make_shared<CosimArguments>();
  CosimSpec& spec = arguments->simulation.options.cosim;
  command.option("--random N", arguments->simulation.program.random_instructions,
                 "Run N random instructions in place of a program; implies --stress");
  command.flag("--stress", spec.stress, "Refuse results at random, put junk on idle pins, and flush a bare cluster");
  command.flag("--late-loads", spec.late_loads, "As --stress, and on the simple host return load data late");
  command.option("--vcd FILE", spec.vcd, "Write the waveforms of model and RTL");
  command.option("--rtl DIR", spec.rtl, "Check an edited copy of what `config --emit-rtl` wrote");
  command.choice("--compare", spec.compare, {"stages", "pins", "results"},
                 "What must match: every stage and pin (the default), only the pins, or only the results");
  arguments->simulation.declare(command, Command::optional);
  command.group("Netlist");
  command.flag("--netlist", spec.netlist, "Check the synthesized gates in place of the RTL, comparing their pins");
  declare_library(command, spec.library);
  command.group("Shards of --random");
  arguments->spread.declare(command);
  command.action([arguments] { return cosim(*arguments); });
}

}  // namespace fpusim::cli
