#include "pipeline/systemc/stage_trace.hpp"

#include <fmt/core.h>

namespace fpusim::pipeline {

StageTrace::StageTrace(const sc_core::sc_module_name& name, const Datapath& datapath, sc_core::sc_trace_file* file)
    : sc_module(name) {
  for (const auto& slice : datapath.slices()) {
    for (const auto& link : slice->links()) {
      const std::string scope = fmt::format("{}.{}.{}.", this->name(), slice->basename(), link->driver().part());
      Copy& copy = copies_.emplace_back(Copy{link.get()});
      sc_core::sc_trace(file, copy.valid, scope + "valid");
      for (const Field& field : link->driver().output.fields()) {
        sc_core::sc_trace(file, copy.fields.emplace_back(field.width), scope + std::string{field.name});
      }
    }
  }
  SC_METHOD(sample);
  sensitive << datapath.settled();
  dont_initialize();
}

void StageTrace::sample() {
  for (Copy& copy : copies_) {
    if (!copy.valid && !copy.link->valid()) continue;
    copy.valid = copy.link->valid();
    const PackedPayload packed = copy.link->packed();
    auto traced = copy.fields.begin();
    for (const Field& field : copy.link->driver().output.fields()) {
      for (int bit = 0; bit < field.width; ++bit) {
        const bool is_set = (packed[(field.low + bit) / 64] >> (field.low + bit) % 64 & 1) != 0;
        traced->set_bit(bit, !copy.valid ? sc_dt::Log_X : (is_set ? sc_dt::Log_1 : sc_dt::Log_0));
      }
      ++traced;
    }
  }
}

}  // namespace fpusim::pipeline
