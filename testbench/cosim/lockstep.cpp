#include "testbench/cosim/lockstep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace fpusim::testbench {

using host::Mismatch;

Lockstep::Lockstep(const sc_core::sc_module_name& name, host::Simulation& simulation, rtl::RtlFpu& rtl, Twins& twins,
                   bool with_stages, const std::filesystem::path& vcd)
    : sc_module(name), simulation_(simulation), rtl_(rtl), twins_(twins) {
  if (with_stages) stages_ = pair_stages(simulation.fpu, rtl);
  for (const StagePair& stage : stages_) rtl_valid_bits_.push_back(static_cast<std::uint8_t*>(stage.rtl.valid.data()));
  if (!vcd.empty()) waveform_.emplace(vcd, simulation.wires, rtl, stages_);
  SC_METHOD(mid_cycle);
  sensitive << simulation.clock.edges.negedge_event();
  dont_initialize();
}

void Lockstep::finish() {
  if (waveform_) waveform_->commit();
}

void Lockstep::mid_cycle() try {
  copy_inputs();
  rtl_.settle();
  if (waveform_) waveform_->sample();
  // A fault in a stage reaches the pins in the same cycle or later, so the stages come first.
  if (!stages_.empty()) compare_stages();
  visit_outputs(simulation_.wires, rtl_, [&](const PinPair& pin) {
    if (pin.model != pin.rtl) [[unlikely]] {
      report(pin);
    }
  });
  twins_.follow(rtl_);
  rtl_.clock_edge();
} catch (const rtl::RtlStopped& stop) {
  simulation_.core.abort(
      std::make_exception_ptr(Mismatch{"assertions", "message", {"model", "none"}, {"RTL", stop.what()}}));
} catch (...) {
  simulation_.core.abort(std::current_exception());
}

void Lockstep::copy_inputs() {
  const pipeline::Wires& wires = simulation_.wires;
  rtl_.reset_n.set(wires.reset_n.read());
  for (int slot = 0; slot < rtl_.issue.count(); ++slot) rtl_.issue.write(slot, wires.issue[slot].read());
  rtl_.load.write(0, wires.load.read());
  rtl_.result_ready.set(wires.result_ready.read());
}

void Lockstep::compare_stages() {
  // Few stages are busy at once. If those agree, and the RTL has no more busy stages, its others must be idle too.
  const auto& active = simulation_.fpu.datapath().active_links();
  std::size_t rtl_active = 0;
  for (const std::uint8_t* valid : rtl_valid_bits_) rtl_active += *valid;
  stage_outputs_ += active.size();
  const auto agrees = [&](const pipeline::Link* link) { return stages_[link->number()].agrees(); };
  if (rtl_active == active.size() && std::all_of(active.begin(), active.end(), agrees)) return;
  report(*std::find_if_not(stages_.begin(), stages_.end(), std::mem_fn(&StagePair::agrees)));
}

void Lockstep::report(const StagePair& stage) const {
  const std::string_view name = stage.stage().name;
  const bool valid = stage.model->valid();
  Mismatch mismatch{fmt::format("stage {} of {}", name, stage.place->name()),
                    "valid",
                    {"model", valid ? "1" : "0"},
                    {"RTL", stage.rtl_valid() ? "1" : "0"}};
  mismatch.stage = name.substr(0, name.find('.'));
  if (!valid) throw mismatch;

  for (const pipeline::Field& field : stage.stage().output.fields()) {
    if (mismatch.expected.value != mismatch.got.value) break;
    mismatch.field = field.name;
    mismatch.expected.value = to_hex(stage.model->packed(), field);
    mismatch.got.value = to_hex(stage.rtl_packed(), field);
  }
  const pipeline::Origin origin = stage.model->origin();
  throw blame(mismatch, &simulation_.ledger.issued(simulation_.fpu.datapath().now() - origin.cycle, origin.slot));
}

void Lockstep::report(const PinPair& pin) const {
  const Mismatch mismatch{
      "pins", pin.full_name(), {"model", fmt::format("{:#x}", pin.model)}, {"RTL", fmt::format("{:#x}", pin.rtl)}};
  const int index = std::max(pin.index, 0);
  if (pin.name.starts_with("result")) throw blame(mismatch, simulation_.ledger.result_due(index));
  if (pin.name.starts_with("store")) throw blame(mismatch, simulation_.ledger.store_due());
  const std::span offered = simulation_.core.offered();
  if (!pin.name.starts_with("issue") || index >= std::ssize(offered)) throw blame(mismatch, nullptr);
  const host::NumberedRecord culprit{offered[index], simulation_.core.oldest_number() + index};
  throw blame(mismatch, &culprit);
}

}  // namespace fpusim::testbench
