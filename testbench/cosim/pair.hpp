// The SystemC FPU and the RTL side by side: every pin and every stage output, as each has it.
#pragma once

#include "host/engines/simulation.hpp"
#include "rtl_model/fpu/rtl_fpu.hpp"

namespace fpusim::testbench {

struct StagePair {
  const pipeline::SlicePlace* place;
  const pipeline::Link* model;
  rtl::RtlFpu::StageOutput rtl;

  const pipeline::StageDescription& stage() const { return model->driver(); }
  bool rtl_valid() const { return rtl.valid.get() != 0; }
  pipeline::PackedPayload rtl_packed() const;
  bool agrees() const;
};

// Each slice's stages in order, which is that of Link::number(). Throws InputError if the RTL's payloads are not the
// model's.
std::vector<StagePair> pair_stages(const pipeline::Fpu& model, const rtl::RtlFpu& rtl);

struct PinPair {
  std::string_view name;
  int index;  // the issue slot or write port; -1 if the pin has only one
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

// Each calls visit(PinPair).
void visit_inputs(const pipeline::Wires& wires, const rtl::RtlFpu& rtl, const auto& visit) {
  visit(PinPair{"rst_n", -1, 1, wires.reset_n.read(), rtl.reset_n.get()});
  for (int slot = 0; slot < rtl.issue.count(); ++slot) visit_channel(rtl.issue, slot, wires.issue[slot].read(), visit);
  visit_channel(rtl.load, 0, wires.load.read(), visit);
  visit(PinPair{"result_ready", -1, 1, wires.result_ready.read(), rtl.result_ready.get()});
}

void visit_outputs(const pipeline::Wires& wires, const rtl::RtlFpu& rtl, const auto& visit) {
  for (int port = 0; port < rtl.result.count(); ++port) {
    visit_channel(rtl.result, port, wires.result[port].read(), visit);
  }
  visit_channel(rtl.store, 0, wires.store.read(), visit);
  visit(PinPair{"fcsr", -1, rtl.fcsr.width(), wires.fcsr.read(), rtl.fcsr.get()});
  for (int slot = 0; slot < rtl.reply.count(); ++slot) visit_channel(rtl.reply, slot, wires.reply[slot].read(), visit);
  visit(PinPair{"issue_stall", -1, rtl.stall.width(), wires.stall.read(), rtl.stall.get()});
}

}  // namespace fpusim::testbench
