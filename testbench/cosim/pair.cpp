#include "testbench/cosim/pair.hpp"

#include <fmt/core.h>

#include <cstring>

#include "support/error.hpp"

namespace fpusim::testbench {

pipeline::PackedPayload StagePair::rtl_packed() const {
  pipeline::PackedPayload packed{};
  std::memcpy(packed.data(), rtl.data.data(), rtl.data.bytes());
  return packed;
}

bool StagePair::agrees() const {
  if (!model->valid()) return !rtl_valid();
  return rtl_valid() && std::memcmp(model->packed().data(), rtl.data.data(), rtl.data.bytes()) == 0;
}

std::vector<StagePair> pair_stages(const pipeline::Datapath& model, const rtl::RtlTop& rtl) {
  std::vector<StagePair> pairs;
  for (const auto& slice : model.slices()) {
    for (const auto& link : slice->links()) {
      const StagePair pair{&slice->place(), link.get(), rtl.stage_output(slice->place(), link->driver().part())};
      const int width = link->driver().output.width();
      if (pair.rtl.data.width() != width) {
        throw InputError(
            fmt::format("stage {} of {} hands on {} bits in the RTL, but {} in the model; --compare pins allows that",
                        link->driver().name, slice->place().name(), pair.rtl.data.width(), width));
      }
      pairs.push_back(pair);
    }
  }
  return pairs;
}

std::string PinPair::full_name() const {
  return index < 0 ? std::string{name} : fmt::format("{}[{}]", name, index);
}

}  // namespace fpusim::testbench
