#include <fmt/core.h>

#include "analysis/driver/design_json.hpp"
#include "analysis/synthesis/synthesis.hpp"
#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/rtl_options.hpp"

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
  const analysis::Flow flow{arguments.library.read(), tell_of_synthesis};
  const analysis::Library& library = flow.library();
  const std::vector<std::string> files{library.files.begin(), library.files.end()};
  const analysis::Synthesis result = synthesize(design, flow, arguments.jobs.threads(), arguments.unit);
  if (!arguments.json.is_standard_output()) fmt::print("{}Inputs driven by {}\n", result.text(), library.driver);
  arguments.json.write(result.json().merge({{"liberty", library.files.front().string()},
                                            {"liberty_files", Json::array_of(files)},
                                            {"dont_use", Json::array_of(library.dont_use)},
                                            {"driver", library.driver},
                                            {"design", analysis::to_json(design)}}));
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
