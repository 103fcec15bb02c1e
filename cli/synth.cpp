#include <fmt/core.h>

#include "analysis/design_json.hpp"
#include "analysis/synthesis/synthesis.hpp"
#include "cli/commands.hpp"
#include "cli/options.hpp"

namespace fpusim::cli {
namespace {

struct SynthArguments {
  DesignOptions design;
  LibraryOptions library;
  JobsOption jobs;
  std::string unit;
  JsonOutput json;
};

int synth(SynthArguments& arguments) {
  const pipeline::Design design = arguments.design.load().design;
  arguments.json.open();
  const analysis::Flow flow{arguments.library.library(),
                            [](std::string_view block) { fmt::print(stderr, "Synthesizing {}\n", block); }};
  const analysis::Synthesis result = synthesize(design, flow, arguments.jobs.threads(), arguments.unit);
  if (!arguments.json.is_standard_output()) fmt::print("{}", result.text());
  arguments.json.write(
      result.json().merge({{"liberty", flow.library().liberty.string()}, {"design", analysis::to_json(design)}}));
  return all_well;
}

}  // namespace

void add_synth(Command& program) {
  Command command = program.subcommand("synth", "Find a design's area and clock period, with Yosys and OpenSTA");
  auto arguments = std::make_shared<SynthArguments>();
  arguments->design.declare(command);
  command.option("--unit NAME", arguments->unit, "Only this unit, such as fma, or one format of it, such as fma.f64");
  arguments->library.declare(command);
  arguments->jobs.declare(command);
  arguments->json.declare(command);
  command.action([arguments] { return synth(*arguments); });
}

}  // namespace fpusim::cli
