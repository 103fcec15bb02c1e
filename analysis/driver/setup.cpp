#include "analysis/driver/setup.hpp"

#include <fmt/core.h>

#include "analysis/driver/cell_library.hpp"
#include "analysis/driver/exception_trap.hpp"
#include "isa/system/embedded/layout.hpp"
#include "isa/system/linux/settings.hpp"
#include "pipeline/design/presets.hpp"
#include "rtl_model/fpu/standalone.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "traces/replay/suite.hpp"

namespace fpusim::analysis {
namespace {

using testbench::Comparison;

std::string design_name(const DesignSpec& design) {
  return design.config.empty() ? "default" : design.config;
}

std::string base_name(const std::string& name, const pipeline::Configuration& configuration) {
  if (!configuration.is_as_released) return name == "default" ? "the default design" : name;
  const std::string preset = pipeline::released_name(configuration.corrected_preset);
  return name == configuration.corrected_preset ? preset : fmt::format("{}, built on {}", name, preset);
}

void check_cosim(const CosimSpec& cosim, Engine engine) {
  if (cosim.netlist && !cosim.rtl.empty()) throw InputError("--netlist maps fpusim's own RTL, not --rtl's");
  if (!cosim.netlist) refuse_library_without(cosim.library, "--netlist");
  const bool any_is_set =
      cosim.stress || cosim.late_loads || cosim.netlist || !(cosim.compare + cosim.vcd + cosim.rtl).empty();
  if (any_is_set && engine != Engine::cosim) throw InputError("RunOptions::cosim goes with Engine::cosim");
}

Comparison comparison_of(const CosimSpec& cosim) {
  if (cosim.compare.empty()) return cosim.netlist ? Comparison::pins : Comparison::stages;
  if (cosim.compare == "pins") return Comparison::pins;
  if (cosim.compare == "results") return Comparison::results;
  if (cosim.compare != "stages") {
    throw InputError(fmt::format("--compare is one of stages, pins, results, not '{}'", printable(cosim.compare)));
  }
  if (cosim.netlist) throw InputError("a netlist has no stages to compare; use --compare pins");
  return Comparison::stages;
}

}  // namespace

pipeline::Configuration load_design(const DesignSpec& design, const Console& console) {
  pipeline::Configuration configuration = pipeline::load_configuration(design_name(design), design.settings);
  for (const std::string& warning : configuration.warnings) console.warn(warning);
  return configuration;
}

void apply_program(const ProgramSpec& spec, isa::ProgramOptions& program, traces::RegionOptions& region) {
  if (spec.iterations == 0) throw InputError("--iterations must be at least 1");
  if (spec.max_instructions == 0) throw InputError("--max-instructions must be at least 1");
  if (!spec.arguments.empty()) program.arguments = spec.arguments;
  program.iterations = spec.iterations.value_or(program.iterations);
  program.as_written = program.as_written || spec.as_written;
  program.is_interpreted = spec.no_translate;
  if (spec.iterations || spec.max_instructions)
    program.is_stopped_by_caller = !spec.iterations && program.iterations == 1;
  program.seed = spec.seed.value_or(program.seed);
  program.allowed_folders.assign(spec.allowed_folders.begin(), spec.allowed_folders.end());
  for (const std::string& variable : spec.environment) isa::set_variable(program.environment, variable);
  if (!spec.sysroot.empty()) program.sysroot = spec.sysroot;
  if (!spec.frequency.empty()) program.frequency = isa::parse_frequency(spec.frequency);
  if (!spec.compiler.empty()) program.compiler = spec.compiler;
  for (const std::string& flags : spec.compiler_flags) {
    for (const std::string_view word : split(flags, " \t\n")) program.compiler_flags.emplace_back(word);
  }
  program.sources.insert(program.sources.end(), spec.sources.begin(), spec.sources.end());
  for (const std::string& ranges : spec.memory) isa::add_ram(ranges, program.memory);
  region.skip = spec.skip.value_or(region.skip);
  region.max_instructions = spec.max_instructions.value_or(region.max_instructions);
  if (spec.marked && !spec.function.empty()) {
    throw InputError("--function and --marked each choose the region; give one of them");
  }
  if (spec.marked || !spec.function.empty()) {
    region.function = spec.function;
    region.marked = spec.marked;
  }
}

RunSetup set_up(const ProgramSpec& program, DesignSpec design, const RunOptions& options, const Console& console) {
  if (program.random_instructions.has_value() != program.path.empty()) {
    throw InputError("give either PROGRAM or --random N");
  }
  if (program.random_instructions == 0) throw InputError("--random must be at least 1");
  if (options.streams != ProgramStreams::captured && !options.input.empty()) {
    throw InputError("RunOptions::input goes with ProgramStreams::captured");
  }
  check_cosim(options.cosim, options.engine);
  if (!options.cosim.rtl.empty() && design.config.empty()) {
    design.config = rtl::design_file_in(options.cosim.rtl).value_or("");
  }

  RunSetup setup;
  setup.input = program.path;
  setup.random = program.random_instructions;
  setup.region.marked = traces::names_kernel(program.path);
  apply_program(program, setup.program, setup.region);
  setup.region.stop = options.stop;
  setup.trapped_flags = parse_exceptions(options.trap);
  const pipeline::Configuration configuration = load_design(design, console);
  setup.design = configuration.design;
  setup.program.xlen_is_chosen = configuration.sets_xlen;
  setup.design_name = design_name(design);
  setup.base = configuration.base;
  setup.base_name = base_name(setup.design_name, configuration);
  setup.engine = options.engine;
  setup.reports = options.reports;
  setup.command = options.command;
  setup.on_piped_mismatch = options.on_news;
  return setup;
}

testbench::CosimOptions set_up_cosim(const RunSetup& setup, const CosimSpec& cosim, const Console& console) {
  testbench::CosimOptions options;
  options.seed = setup.program.seed;
  options.stress = setup.random || cosim.stress || cosim.late_loads;
  if (setup.random) options.late_loads_from = testbench::usual_first_late_load(*setup.random);
  if (cosim.late_loads) options.late_loads_from = 0;
  options.rtl = choose_rtl(cosim.netlist, cosim.library, console);
  options.rtl.copy = cosim.rtl;
  options.comparison = comparison_of(cosim);
  if (!cosim.vcd.empty() && options.comparison == Comparison::results) {
    throw InputError("--vcd shows model and RTL side by side, so it needs --compare stages or pins");
  }
  options.vcd = cosim.vcd;
  return options;
}

}  // namespace fpusim::analysis
