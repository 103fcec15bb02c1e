// The SystemC FPU and the RTL side by side: every pin and every stage output, as each has it.
#pragma once

#include "rtl_model/fpu/rtl_fpu.hpp"

namespace fpusim::testbench {

struct StagePair {
  const pipeline::SlicePlace* place;
  const pipeline::Link* model;
  rtl::RtlTop::StageOutput rtl;

  const pipeline::StageDescription& stage() const { return model->driver(); }
  bool rtl_valid() const { return rtl.valid.get() != 0; }
  pipeline::PackedPayload rtl_packed() const;
  bool agrees() const;
};

// Each slice's stages in order, which is that of Link::number(). Throws InputError if the RTL's payloads are not the
// model's.
std::vector<StagePair> pair_stages(const pipeline::Datapath& model, const rtl::RtlTop& rtl);

struct PinPair {
  std::string_view name;
  int index;  // the issue slot or port, or the write port; -1 if the pin has only one
  int width;
  isa::Value model;
  isa::Value rtl;

  std::string full_name() const;  // "issue_ready[1]"
};

template <class T>
void visit_channel(const rtl::Channel<T>& channel, int index, const T& model, const auto& visit) {
  channel.for_each_field(model, [&](std::size_t field, isa::Value value) {
    visit(PinPair{channel.name(field), channel.count() > 1 ? index : -1, channel.width(field), value,
                  channel.read(index, field)});
  });
}

// Calls visit(PinPair) for each pin of one member of a top.
template <class Model, class Rtl>
void visit_pins(const char* name, const Model& model, const Rtl& rtl, const auto& visit) {
  if constexpr (std::is_same_v<Rtl, rtl::Signal>) {
    visit(PinPair{name, -1, rtl.width(), model.read(), rtl.get()});
  } else if constexpr (requires { model.size(); }) {
    for (int index = 0; index < rtl.count(); ++index) visit_channel(rtl, index, model[index].read(), visit);
  } else {
    visit_channel(rtl, 0, model.read(), visit);
  }
}

}  // namespace fpusim::testbench
