#include "rtl_model/rtl_fpu.hpp"

#include <fmt/core.h>

#include "pipeline/config/config.hpp"
#include "rtl_model/build.hpp"
#include "rtl_model/standalone.hpp"
#include "support/error.hpp"

namespace fpusim::rtl {
namespace {

Verilated load_fpu(const pipeline::Design& design, const std::filesystem::path& edited,
                   const std::function<void(std::string_view)>& notify) {
  const std::vector<Parameter> parameters = parameters_of(design);
  if (edited.empty() && parameters == parameters_of({})) {
    return Verilated{std::unique_ptr<ModelInterface>{fpusim_create_model(0)}};
  }
  VerilatorJob job{.top = "fpu",
                   .arguments = {"-f", "fpu.options", "-Wno-fatal", "fpu.vlt", "-y", ".", "fpu_pkg.sv", "fpu.sv"},
                   .files = edited.empty() ? fpu_sources() : read_fpu_sources(edited),
                   .notify = notify};
  job.files.push_back(verilator_file("fpu.options"));
  job.files.push_back(verilator_file("fpu.vlt"));
  // Only what differs from the sources' own design is set, so that a default that the user has edited stands.
  const auto own_file = edited.empty() ? std::nullopt : design_file_in(edited);
  const auto own = parameters_of(own_file ? pipeline::load_configuration(*own_file).design : pipeline::Design{});
  for (const Parameter& parameter : parameters) {
    if (std::ranges::count(own, parameter) == 0) {
      job.arguments.push_back(fmt::format("-G{}={}", parameter.name, parameter.value));
    }
  }
  return Verilated{job};
}

}  // namespace

RtlFpu::RtlFpu(const pipeline::Design& design, const std::filesystem::path& edited,
               const std::function<void(std::string_view)>& notify)
    : model_(load_fpu(design, edited, notify)),
      clock_(model_.pin("clk_i")),
      reset_n(model_.pin("rst_ni")),
      issue(model_, "issue", "_i", model_.pin("issue_valid_i").width()),
      reply(model_, "issue", "_o", issue.lanes()),
      stall(model_.pin("issue_stall_o")),
      load(model_, "load", "_i", 1),
      store(model_, "store", "_o", 1),
      result(model_, "result", "_o", model_.pin("result_valid_o").width()),
      result_ready(model_.pin("result_ready_i")),
      fcsr(model_.pin("fcsr_o")) {}

RtlFpu::StageOutput RtlFpu::stage_output(const pipeline::SlicePlace& place, std::string_view stage) const {
  const std::string slice = fmt::format("TOP.fpu.{}.", instance_of(place));
  const std::string instance = fmt::format(".after_{}.", stage);
  StageOutput output;
  // Where a stage has several registers of one name, the last is its output.
  const auto& signals = model_.signals();
  for (auto at = signals.lower_bound(slice); at != signals.end() && at->first.starts_with(slice); ++at) {
    if (at->first.ends_with(instance + "valid")) output.valid = at->second;
    if (at->first.ends_with(instance + "data")) output.data = at->second;
  }
  if (output.valid.data() == nullptr || output.data.data() == nullptr) {
    throw InputError(fmt::format("the RTL of {} has no stage_register named {}; --compare pins allows that",
                                 place.name(), instance.substr(1, instance.size() - 2)));
  }
  return output;
}

}  // namespace fpusim::rtl
