#include "rtl_model/fpu/fpu_build.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pipeline/design/config.hpp"
#include "pipeline/design/keys.hpp"
#include "rtl_model/fpu/standalone.hpp"
#include "rtl_model/fpu/synthesis_view.hpp"
#include "rtl_model/netlist/gates.hpp"
#include "rtl_model/verilator/build.hpp"
#include "support/error.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {
namespace {

// A seed of 0 would mean zeros.
std::uint64_t spread(std::uint64_t seed) {
  return Random{seed}.next() | 1;
}

// Only what differs from the sources' own design is set, so that a default that the user has edited stands.
std::vector<std::string> parameter_arguments(const pipeline::Design& design, const std::filesystem::path& copy) {
  const auto own_file = copy.empty() ? std::nullopt : design_file_in(copy);
  const auto own =
      pipeline::parameters_of(own_file ? pipeline::load_configuration(*own_file).design : pipeline::Design{});
  std::vector<std::string> arguments;
  for (const pipeline::Parameter& parameter : parameters_of(design)) {
    if (std::ranges::count(own, parameter) == 0) {
      arguments.push_back(fmt::format("-G{}={}", parameter.released_name(), parameter.literal()));
    }
  }
  return arguments;
}

bool mentions(const std::vector<SourceFile>& files, std::string_view text) {
  return std::ranges::any_of(files,
                             [&](const SourceFile& file) { return file.contents.find(text) != std::string::npos; });
}

VerilatorJob job_for(std::vector<SourceFile> files, const std::vector<std::string>& settings, const RtlChoice& choice,
                     Top top) {
  VerilatorJob job{.top = module_of(top), .arguments = settings, .files = std::move(files), .notify = choice.notify};
  // These are not in fpu.vlt, since to make them public inside the coprocessor would slow it.
  if (top == Top::cluster) job.pins = {"rst_ni", "*_i", "*_o"};
  job.arguments.insert(job.arguments.end(), {"-f", "fpu.options", "-Wno-fatal", "fpu.vlt", "-y", "."});
  const std::string list = file_list_of(choice.copy.empty() ? top : top_of_copy(choice.copy));
  if (std::ranges::count(job.files, list, &SourceFile::name) != 0) {
    job.arguments.insert(job.arguments.end(), {"-f", list});
  } else {
    job.arguments.insert(job.arguments.end(), {"fpu_pkg.sv", job.top + ".sv"});
  }
  for (const char* name : {"fpu.options", "fpu.vlt", "synthesis.svh"}) {
    job.files.push_back(verilator_file(name));
  }
  return job;
}

void tell_of_warnings(const std::filesystem::path& library, const RtlChoice& choice) {
  constexpr int most = 10;
  const std::string warnings = build_warnings(library);
  int count = 0;
  for (const std::string_view line : split(warnings, "\n")) {
    if (line.starts_with("%Warning") && ++count <= most) choice.notify(printable(line, 300));
  }
  if (count > most) choice.notify(fmt::format("Verilator has {} of this copy", counted(count - most, "more warning")));
}

}  // namespace

bool has_cluster(const RtlChoice& choice) {
  return choice.copy.empty() || mentions(read_fpu_sources(choice.copy), module_of(Top::cluster));
}

pipeline::Design as_copy_allows(pipeline::Design design, const std::filesystem::path& copy) {
  const std::vector<SourceFile> files = read_fpu_sources(copy);
  pipeline::Design defaults;
  const std::vector<pipeline::Key> default_keys = keys_of(defaults);
  const std::vector<pipeline::Key> keys = keys_of(design);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (!keys[i].is_parameter() || std::holds_alternative<isa::Architecture*>(keys[i].target)) continue;
    if (mentions(files, pipeline::released_name_of(keys[i].name))) continue;
    const auto restore = [&]<class Target>(const Target& target) {
      if constexpr (std::is_pointer_v<Target>) *target = *std::get<Target>(default_keys[i].target);
    };
    std::visit(restore, keys[i].target);
  }
  return design;
}

FpuBuild::FpuBuild(const pipeline::Design& design, const RtlChoice& choice, Top top) {
  if (choice.map) {
    gates_ = choice.map(design, top);
    return;
  }
  if (top == Top::coprocessor && !choice.copy.empty() && top_of_copy(choice.copy) == Top::cluster) {
    throw InputError(fmt::format(
        "{} holds a bare cluster, which the simple host cannot drive; add --set host.kind=in_order, or check it with: "
        "fpusim verify {}",
        choice.copy.string(), (choice.copy / "fpu_cluster.toml").string()));
  }
  const std::vector<std::string> parameters = parameter_arguments(design, choice.copy);
  if (top == Top::coprocessor && choice.copy.empty() && parameters.empty()) return;

  const std::vector<SourceFile> files = choice.copy.empty() ? fpu_sources() : read_fpu_sources(choice.copy);
  keeps_loads_in_freezes_ = mentions(files, "PinsRevision");
  const auto build = [&](const std::vector<SourceFile>& sources, std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), parameters.begin(), parameters.end());
    return build_library(job_for(sources, arguments, choice, top));
  };
  if (differs_for_synthesis(files)) {
    library_ = build(without_untranslated(files), {"synthesis.svh"});
    simulated_library_ = build(files, {});
  } else {
    library_ = build(files, {});
  }
  if (!choice.copy.empty() && choice.notify) tell_of_warnings(library_, choice);
}

Verilated FpuBuild::power_on(std::uint64_t seed) const {
  if (!gates_.empty()) return std::move(power_on_together(seed).front());
  if (!library_.empty()) return Verilated{library_, spread(seed)};
  return Verilated{std::unique_ptr<ModelInterface>{fpusim_create_model(spread(seed))}};
}

std::vector<Verilated> FpuBuild::power_on_together(std::uint64_t seed) const {
  std::vector<Verilated> models;
  if (gates_.empty()) {
    models.push_back(power_on(seed));
    return models;
  }
  for (auto& copy : power_on_gates(gates_, "clk_i", seed)) models.emplace_back(std::move(copy));
  return models;
}

std::optional<Verilated> FpuBuild::power_on_as_simulated(std::uint64_t seed) const {
  if (simulated_library_.empty()) return std::nullopt;
  return Verilated{simulated_library_, spread(seed)};
}

}  // namespace fpusim::rtl
