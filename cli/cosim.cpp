#include <fmt/core.h>

#include "analysis/campaign.hpp"
#include "cli/commands.hpp"
#include "cli/simulation.hpp"
#include "rtl_model/sources.hpp"
#include "rtl_model/standalone.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

namespace fpusim::cli {
namespace {

struct CosimArguments {
  Simulation simulation;
  bool stress = false;
  std::string vcd;
  std::string rtl;
  std::string comparison = "stages";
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

int cosim(CosimArguments& arguments) {
  Simulation& simulation = arguments.simulation;
  analysis::RunOptions& options = simulation.options;
  if (options.random.has_value() != options.input.empty()) throw InputError("give either PROGRAM or --random N");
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

  if (options.random || arguments.stress) options.cosim.stress_seed = options.program.seed;
  options.engine = analysis::Engine::cosim;
  options.cosim.comparison =
      static_cast<testbench::Comparison>(std::ranges::find(comparisons, arguments.comparison) - comparisons.begin());
  if (!arguments.vcd.empty() && options.cosim.comparison == testbench::Comparison::results) {
    throw InputError("--vcd shows model and RTL side by side, so it needs --compare stages or pins");
  }
  options.cosim.vcd = arguments.vcd;
  options.cosim.rtl = arguments.rtl;
  options.cosim.notify = tell;
  return simulation.execute();
}

}  // namespace

void add_cosim(Command& program) {
  Command command = program.subcommand("cosim", "Time a program with the RTL in lockstep, comparing every cycle");
  auto arguments = std::make_shared<CosimArguments>();
  command.option("--random N", arguments->simulation.options.random, "Run N random instructions, with --stress");
  command.flag("--stress", arguments->stress, "Refuse results at random, and put junk on idle pins");
  command.option("--vcd FILE", arguments->vcd, "Write the waveforms of model and RTL");
  command.option("--rtl DIR", arguments->rtl, "Check an edited copy of what `config --emit-rtl` wrote");
  command.choice("--compare", arguments->comparison, comparisons,
                 "Every stage and pin, the pins alone, or results at any time");
  arguments->simulation.declare(command, Command::optional);
  command.group("Sharing out --random");
  arguments->spread.declare(command);
  command.action([arguments] { return cosim(*arguments); });
}

}  // namespace fpusim::cli
