#include <fmt/core.h>

#include "analysis/driver/design_json.hpp"
#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "rtl_model/fpu/standalone.hpp"
#include "support/error.hpp"
#include "testbench/verify/cluster_file.hpp"

namespace fpusim::cli {
namespace {

struct ConfigArguments {
  std::string name;
  DesignOptions design;
  std::string rtl_folder;
  bool cluster = false;
  JsonOutput json;
};

void list_presets(JsonOutput& json) {
  Json presets = Json::array();
  for (const std::string& name : pipeline::preset_names()) {
    const std::string description = pipeline::load_configuration(name).description;
    if (!json.is_standard_output()) fmt::print("{:<10} {}\n", name, description);
    presets.push({{"name", name}, {"description", description}});
  }
  json.write({{"presets", presets}});
}

void print_design(ConfigArguments& arguments) {
  const pipeline::Configuration configuration = arguments.design.load();
  JsonOutput& json = arguments.json;
  if (arguments.cluster) {
    rtl::write_standalone(configuration.design, arguments.rtl_folder, rtl::Top::cluster,
                          {testbench::verify::cluster_file(configuration.design)});
    fmt::print(
        stderr,
        "Wrote the RTL, with top module fpu_cluster, file list fpu_cluster.f and DUT file fpu_cluster.toml, to {}\n",
        arguments.rtl_folder);
  } else if (!arguments.rtl_folder.empty()) {
    rtl::write_standalone(configuration.design, arguments.rtl_folder);
    fmt::print(stderr, "Wrote the RTL, with top module fpu and file list fpu.f, to {}\n", arguments.rtl_folder);
  } else if (!json.is_standard_output()) {
    fmt::print("{}", pipeline::to_toml(configuration.design));
  }
  json.write({{"description", configuration.description}, {"design", analysis::to_json(configuration.design)}});
}

int config(ConfigArguments& arguments) {
  DesignOptions& design = arguments.design;
  if (!arguments.name.empty() && !design.config.empty()) throw InputError("give NAME or --config, not both");
  if (arguments.cluster && arguments.rtl_folder.empty()) throw InputError("--cluster goes with --emit-rtl");
  if (design.config.empty()) design.config = arguments.name;

  arguments.json.open();
  if (design.config.empty() && design.settings.empty() && arguments.rtl_folder.empty()) {
    list_presets(arguments.json);
  } else {
    print_design(arguments);
  }
  return all_well;
}

}  // namespace

void add_config(Command& program) {
  Command command = program.subcommand("config", "List the presets, or print one design with its keys explained");
  auto arguments = std::make_shared<ConfigArguments>();
  command.argument("NAME", arguments->name, "A preset or a TOML file");
  arguments->design.declare(command);
  command.option("--emit-rtl DIR", arguments->rtl_folder, "Write the design as stand-alone SystemVerilog");
  command.flag("--cluster", arguments->cluster, "Write only the execution cluster, with a DUT file for verify");
  arguments->json.declare(command);
  command.action([arguments] { return config(*arguments); });
}

}  // namespace fpusim::cli
