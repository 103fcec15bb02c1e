#include "rtl_model/fpu/fpu_build.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pipeline/design/config.hpp"
#include "rtl_model/fpu/sources.hpp"
#include "rtl_model/fpu/standalone.hpp"
#include "rtl_model/fpu/synthesis_view.hpp"
#include "rtl_model/netlist/gates.hpp"
#include "rtl_model/verilator/build.hpp"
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

VerilatorJob job_for(std::vector<SourceFile> files, const std::vector<std::string>& settings, const RtlChoice& choice) {
  VerilatorJob job{.top = "fpu", .arguments = settings, .files = std::move(files), .notify = choice.notify};
  job.arguments.insert(job.arguments.end(), {"-f", "fpu.options", "-Wno-fatal", "fpu.vlt", "-y", "."});
  if (std::ranges::count(job.files, file_list_name, &SourceFile::name) != 0) {
    job.arguments.insert(job.arguments.end(), {"-f", file_list_name});
  } else {
    job.arguments.insert(job.arguments.end(), {"fpu_pkg.sv", "fpu.sv"});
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

FpuBuild::FpuBuild(const pipeline::Design& design, const RtlChoice& choice) {
  if (choice.map) {
    gates_ = choice.map(design);
    return;
  }
  const std::vector<std::string> parameters = parameter_arguments(design, choice.copy);
  if (choice.copy.empty() && parameters.empty()) return;

  const std::vector<SourceFile> files = choice.copy.empty() ? fpu_sources() : read_fpu_sources(choice.copy);
  keeps_loads_in_freezes_ = std::ranges::any_of(
      files, [](const SourceFile& file) { return file.contents.find("PinsRevision") != std::string::npos; });
  const auto build = [&](const std::vector<SourceFile>& sources, std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), parameters.begin(), parameters.end());
    return build_library(job_for(sources, arguments, choice));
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
