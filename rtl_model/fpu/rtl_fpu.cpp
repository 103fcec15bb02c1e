#include "rtl_model/fpu/rtl_fpu.hpp"

#include <fmt/core.h>

#include <cstring>

#include "support/error.hpp"

namespace fpusim::rtl {

RtlTop::RtlTop(Verilated model, Top top) : model_(std::move(model)), top_(top), clock_(model_.pin("clk_i")) {
  for (const auto& [name, pin] : model_.pins()) {
    if (!name.ends_with("_o")) std::memset(pin.data(), 0, pin.bytes());
  }
  for (const int level : {0, 1}) {
    try {
      clock_.set(level);
      model_.eval();
    } catch (const RtlStopped&) {  // NOLINT(bugprone-empty-catch): no assertion holds of the state before reset
    }
  }
}

RtlTop::StageOutput RtlTop::stage_output(const pipeline::SlicePlace& place, std::string_view stage) const {
  const auto& signals = model_.signals();
  const std::string cluster = "TOP.fpu.u_cluster.";
  const auto first_inside = signals.lower_bound(cluster);
  const bool is_released =
      top_ == Top::coprocessor && (first_inside == signals.end() || !first_inside->first.starts_with(cluster));
  const std::string slice =
      fmt::format("TOP.{}.{}.", module_of(top_), is_released ? released_instance_of(place) : instance_of(place, top_));
  const std::string instance = fmt::format(".after_{}.", stage);
  StageOutput output;
  // Where a stage has several registers of one name, the last is its output.
  for (auto at = signals.lower_bound(slice); at != signals.end() && at->first.starts_with(slice); ++at) {
    if (at->first.ends_with(instance + "valid")) output.valid = at->second;
    if (at->first.ends_with(instance + "data")) output.data = at->second;
  }
  if (output.valid.data() == nullptr || output.data.data() == nullptr) {
    throw InputError(fmt::format("the RTL of {} has no stage register named {}; --compare pins allows that",
                                 place.name(), instance.substr(1, instance.size() - 2)));
  }
  return output;
}

}  // namespace fpusim::rtl
