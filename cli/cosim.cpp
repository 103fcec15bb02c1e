#include <fmt/core.h>

#include "analysis/driver/campaign.hpp"
#include "cli/commands.hpp"
#include "cli/rtl_options.hpp"
#include "cli/simulation.hpp"
#include "rtl_model/fpu/sources.hpp"
#include "rtl_model/fpu/standalone.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

namespace fpusim::cli {
namespace {

struct CosimArguments {
  Simulation simulation;
  bool stress = false;
  bool late_loads = false;
  std::string vcd;
  std::string rtl;
  bool netlist = false;
  LibraryOptions library;
  std::string comparison;
  SpreadOptions spread;
};

const std::vector<std::string> comparisons{"stages", "pins", "results"};

int cosim_on_slurm(CosimArguments& arguments, const JobArray& job) {
  const analysis::ReportOptions& reports = arguments.simulation.options.reports;
  if (!(arguments.vcd + reports.html + reports.kanata + arguments.simulation.options.commit_log).empty()) {
    throw InputError("with --slurm the only file that can be written is --json");
  }
  // Only the tasks need the RTL, but reading it here keeps --json from replacing one of its files.
  if (!arguments.rtl.empty()) rtl::read_fpu_sources(arguments.rtl);
  arguments.simulation.json.open();
  run_on_slurm(job);
  const analysis::RunResult merged = analysis::merge_campaign(job);
  fmt::print(stderr, "{}", merged.text);
  arguments.simulation.json.write(merged.json);
  return merged.verdict == analysis::RunResult::Verdict::passed ? all_well : failed;
}

// Each shard has its share of the instructions, and a seed that no shard of a nearby campaign has.
void narrow_to(const Shard& shard, analysis::RunOptions& options) {
  if (shard.count > *options.random) throw InputError("there are more shards than instructions");
  options.random = shard.last(*options.random) - shard.first(*options.random);
  if (shard.count > 1) options.program.seed = Random{options.program.seed}.next() + shard.number;
}

testbench::Comparison comparison_of(const std::string& name, bool has_stages) {
  if (name.empty()) return has_stages ? testbench::Comparison::stages : testbench::Comparison::pins;
  if (name == "stages" && !has_stages) throw InputError("a netlist has no stages to compare; use --compare pins");
  return static_cast<testbench::Comparison>(std::ranges::find(comparisons, name) - comparisons.begin());
}

int cosim(CosimArguments& arguments) {
  Simulation& simulation = arguments.simulation;
  analysis::RunOptions& options = simulation.options;
  if (options.random.has_value() != options.input.empty()) throw InputError("give either PROGRAM or --random N");
  if (arguments.netlist && !arguments.rtl.empty()) throw InputError("--netlist maps fpusim's own RTL, not --rtl's");
  if (!arguments.netlist) arguments.library.refuse_without("--netlist");
  if (options.random == 0) throw InputError("--random must be at least 1");
  if (!arguments.rtl.empty() && simulation.design.config.empty()) {
    simulation.design.config = rtl::design_file_in(arguments.rtl).value_or("");
  }
  simulation.prepare();

  const auto shard = arguments.spread.shard();
  const auto job =
      arguments.spread.job_array(fmt::format("cosim-seed-{}", options.program.seed), options.random.value_or(1));
  if ((shard || job) && !options.random) throw InputError("--shard and --slurm go with --random");
  if (job) return cosim_on_slurm(arguments, *job);
  if (shard) narrow_to(*shard, options);

  options.engine = analysis::Engine::cosim;
  options.cosim.seed = options.program.seed;
  options.cosim.stress = options.random || arguments.stress || arguments.late_loads;
  if (options.random) options.cosim.late_loads_from = testbench::usual_first_late_load(*options.random);
  if (arguments.late_loads) options.cosim.late_loads_from = 0;
  options.cosim.rtl = choose_rtl(arguments.netlist, arguments.library);
  options.cosim.rtl.copy = arguments.rtl;
  options.cosim.comparison = comparison_of(arguments.comparison, !arguments.netlist);
  if (!arguments.vcd.empty() && options.cosim.comparison == testbench::Comparison::results) {
    throw InputError("--vcd shows model and RTL side by side, so it needs --compare stages or pins");
  }
  options.cosim.vcd = arguments.vcd;
  return simulation.execute();
}

}  // namespace

void add_cosim(Command& program) {
  Command command = program.subcommand("cosim", "Time a program with the RTL in lockstep, comparing every cycle");
  auto arguments = std::make_shared<CosimArguments>();
  command.option("--random N", arguments->simulation.options.random, "Run N random instructions, with --stress");
  command.flag("--stress", arguments->stress, "Refuse results at random, and put junk on idle pins");
  command.flag("--late-loads", arguments->late_loads, "As --stress, and return load data late and in any order");
  command.option("--vcd FILE", arguments->vcd, "Write the waveforms of model and RTL");
  command.option("--rtl DIR", arguments->rtl, "Check an edited copy of what `config --emit-rtl` wrote");
  command.choice("--compare", arguments->comparison, comparisons,
                 "Every stage and pin (the default), the pins alone, or results at any time");
  arguments->simulation.declare(command, Command::optional);
  command.group("Netlist");
  command.flag("--netlist", arguments->netlist, "Check the gates that synth maps, by their pins");
  arguments->library.declare(command);
  command.group("Sharing out --random");
  arguments->spread.declare(command);
  command.action([arguments] { return cosim(*arguments); });
}

}  // namespace fpusim::cli
