#include <fmt/core.h>

#include "analysis/driver/cell_library.hpp"
#include "analysis/driver/design_json.hpp"
#include "analysis/synthesis/synthesis.hpp"
#include "cli/commands.hpp"
#include "cli/options.hpp"

namespace fpusim::cli {
namespace {

struct SynthArguments {
  DesignOptions design;
  LibrarySpec library;
  JobsOption jobs;
  std::string unit;
  JsonOutput json;
};

int synth(SynthArguments& arguments) {
  const pipeline::Design design = arguments.design.load().design;
  arguments.json.open();
  const Console out = console(stdout);
  const analysis::Flow flow{analysis::load_cells(arguments.library, out), analysis::synthesis_news(out)};
  const analysis::Library& library = flow.library();
  const analysis::Synthesis result = synthesize(design, flow, arguments.jobs.threads(), arguments.unit);
  if (!arguments.json.is_standard_output()) fmt::print("{}Inputs driven by {}\n", result.text(), library.driver);
  arguments.json.write(result.json().merge(analysis::to_json(library)).set("design", analysis::to_json(design)));
  return all_well;
}

}  // namespace

void add_synth(Command& program) {
  Command command = program.subcommand("synth", "Find a design's area and clock period, with Yosys and OpenSTA");
  auto arguments = std::make_shared<SynthArguments>();
  arguments->design.declare(command);
  command.option("--unit NAME", arguments->unit,
                 "Synthesize only this unit, such as fma, or one of its formats, such as fma.f64");
  declare_library(command, arguments->library);
  arguments->jobs.declare(command);
  arguments->json.declare(command);
  command.action([arguments] { return synth(*arguments); });
}

}  // namespace fpusim::cli
