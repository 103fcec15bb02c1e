#include "rtl_model/rtl_fpu.hpp"

#include <fmt/core.h>

#include "rtl_model/build.hpp"
#include "support/error.hpp"

namespace fpusim::rtl {
namespace {

Verilated load_fpu(const pipeline::Design& design, const std::filesystem::path& edited,
                   const std::function<void(std::string_view)>& notify) {
  const std::vector<Parameter> parameters = parameters_of(design);
  if (edited.empty() && parameters == parameters_of({})) {
    return Verilated{std::unique_ptr<ModelInterface>{fpusim_create_model()}};
  }
  VerilatorJob job{.top = "fpu",
                   .arguments = {"-f", "fpu.options", "-Wno-fatal", "fpu.vlt", "-y", ".", "fpu_pkg.sv", "fpu.sv"},
                   .files = edited.empty() ? fpu_sources() : read_fpu_sources(edited),
                   .notify = notify};
  job.files.push_back(verilator_file("fpu.options"));
  job.files.push_back(verilator_file("fpu.vlt"));
  for (const auto& [name, value] : parameters) job.arguments.push_back(fmt::format("-G{}={}", name, value));
  return Verilated{job};
}

}  // namespace

RtlFpu::RtlFpu(const pipeline::Design& design, const std::filesystem::path& edited,
               const std::function<void(std::string_view)>& notify)
    : model_(load_fpu(design, edited, notify)),
      clock_(model_.pin("clk_i")),
      reset_n(model_.pin("rst_ni")),
      issue(model_, "issue", "_i", design.host.issue_width),
      reply(model_, "issue", "_o", design.host.issue_width),
      stall(model_.pin("issue_stall_o")),
      load(model_, "load", "_i", 1),
      store(model_, "store", "_o", 1),
      result(model_, "result", "_o", design.fpu.write_ports),
      result_ready(model_.pin("result_ready_i")),
      fcsr(model_.pin("fcsr_o")) {}

RtlFpu::StageOutput RtlFpu::stage_output(const pipeline::Slice::Place& place, std::string_view stage) const {
  const std::string slice =
      fmt::format("TOP.fpu.g_unit[{}].g_present.u_unit.g_slice[{}].",
                  static_cast<int>(place.unit) * pipeline::max_unit_count + place.copy,
                  static_cast<int>(place.path) * isa::fp_format_count + static_cast<int>(place.format));
  const std::string instance = fmt::format(".after_{}.", stage);
  StageOutput output;
  const auto& signals = model_.signals();
  for (auto at = signals.lower_bound(slice); at != signals.end() && at->first.starts_with(slice); ++at) {
    if (at->first.ends_with(instance + "valid")) output.valid = at->second;
    if (at->first.ends_with(instance + "data")) output.data = at->second;
  }
  if (output.valid.data() == nullptr || output.data.data() == nullptr) {
    throw InputError(fmt::format("the RTL of {} has no stage_register named {}", place.name(),
                                 instance.substr(1, instance.size() - 2)));
  }
  return output;
}

}  // namespace fpusim::rtl
