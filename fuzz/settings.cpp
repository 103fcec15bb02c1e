// The files that say what to do: designs, sweeps and DUT files, and the results that shards save.
#include <string>

#include "analysis/sweep/plan.hpp"
#include "fuzz/fuzzers.hpp"
#include "pipeline/design/config.hpp"
#include "support/text.hpp"
#include "testbench/verify/draft.hpp"
#include "testbench/verify/results.hpp"
#include "testbench/verify/script.hpp"

namespace fpusim::fuzz {

namespace verify = testbench::verify;

// A line of settings for --set, then a file.
void configuration(std::string_view bytes) {
  const std::vector<std::string_view> settings = split(take_line(bytes), " ");
  const pipeline::Design design =
      pipeline::load_configuration(file_with(bytes), {settings.begin(), settings.end()}).design;
  try {
    require(pipeline::load_configuration(file_with(pipeline::to_toml(design))).design == design,
            "a printed design loads as itself");
  } catch (const InputError& refusal) {
    require(false, std::string("a printed design loads: ") + refusal.what());
  }
}

// A line for --vary, then a file.
void sweep_file(std::string_view bytes) {
  file_with("", "a.c");
  const std::string axis(take_line(bytes));
  analysis::sweep::Plan plan = analysis::sweep::read_plan(file_with(bytes));
  if (!axis.empty()) plan.vary(analysis::sweep::parse_axis(axis));
  double designs = 1;
  for (const analysis::sweep::Axis& each : plan.axes) designs *= static_cast<double>(each.values.size());
  // More would only be slower.
  if (designs <= 16) require(!expand(plan).all.empty(), "a sweep has a design");
}

// A line of steps for --replay, a line of ports such as ">a_i:32 <z_o:32", then a file.
void dut_file(std::string_view bytes) {
  const std::string_view steps = take_line(bytes);
  std::vector<verify::Port> ports;
  for (const std::string_view word : split(take_line(bytes), " ")) {
    const std::vector<std::string_view> parts = split(word.substr(1), ":");
    const int width = parts.size() == 2 ? std::atoi(std::string(parts[1].substr(0, 4)).c_str()) : 0;
    if (width > 0) ports.push_back({std::string(parts[0]), word[0] == '>', width});
  }
  require(!verify::draft_description({"unit"}, ports).empty(), "any ports give a draft");

  file_with("", "fp_mul.sv");
  const verify::Description description = verify::read_description(file_with(bytes));
  const verify::Wiring wiring = wire(description, ports);
  const verify::Script script = parse_script(steps, description, wiring);
  require(parse_script(to_text(script, description), description, wiring) == script, "steps read back");
}

// What `verify --json` wrote of the example multiplier.
void saved_results(std::string_view bytes) {
  static const verify::Description description =
      verify::read_description(FPUSIM_SOURCE_DIR "/examples/verify/mul.toml");
  const verify::Results results = merge_shards(description, {file_with(bytes)});
  require(!(to_text(results) + to_junit(results) + to_json(results)).empty(), "results can be reported");
}

}  // namespace fpusim::fuzz
