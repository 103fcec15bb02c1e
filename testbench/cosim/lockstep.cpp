#include "testbench/cosim/lockstep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace fpusim::testbench {
namespace {

using host::Mismatch;

template <class Model, class Rtl>
void copy_to_rtl(const Model& model, const Rtl& rtl) {
  if constexpr (std::is_same_v<Rtl, rtl::Signal>) {
    rtl.set(model.read());
  } else if constexpr (requires { model.size(); }) {
    for (int index = 0; index < rtl.count(); ++index) rtl.write(index, model[index].read());
  } else {
    rtl.write(0, model.read());
  }
}

Mismatch blame(const Mismatch& mismatch, const Suspects::Suspect& suspect) {
  return host::blame(mismatch, suspect ? &*suspect : nullptr);
}

}  // namespace

template <class Rtl>
Lockstep<Rtl>::Lockstep(Model model, Rtl& rtl, Twins<Rtl>& twins, bool with_stages, const std::filesystem::path& vcd)
    : model_(std::move(model)), rtl_(rtl), twins_(twins) {
  if (with_stages) stages_ = pair_stages(model_.datapath, rtl);
  for (const StagePair& stage : stages_) rtl_valid_bits_.push_back(static_cast<std::uint8_t*>(stage.rtl.valid.data()));
  const auto every_pin = [this](const auto& visit) {
    const auto member = [&](const char* name, const auto& a, const auto& b) { visit_pins(name, a, b, visit); };
    Rtl::each_input(model_.wires, rtl_, member);
    Rtl::each_output(model_.wires, rtl_, member);
  };
  if (!vcd.empty()) waveform_.emplace(vcd, every_pin, stages_);
}

template <class Rtl>
void Lockstep<Rtl>::finish() {
  if (waveform_) waveform_->commit();
}

template <class Rtl>
void Lockstep<Rtl>::cycle() try {
  Rtl::each_input(model_.wires, rtl_, [](const char*, const auto& from, const auto& to) { copy_to_rtl(from, to); });
  rtl_.settle();
  if (waveform_) waveform_->sample();
  // A fault in a stage reaches the pins in the same cycle or later, so the stages come first.
  if (!stages_.empty()) compare_stages();
  const auto compare = [&](const PinPair& pin) {
    if (pin.model != pin.rtl) [[unlikely]] {
      report(pin);
    }
  };
  Rtl::each_output(model_.wires, rtl_,
                   [&](const char* name, const auto& a, const auto& b) { visit_pins(name, a, b, compare); });
  twins_.follow(rtl_);
  rtl_.clock_edge();
} catch (const rtl::RtlStopped& stop) {
  throw Mismatch{"assertions", "message", {"model", "none"}, {"RTL", stop.what()}};
}

template <class Rtl>
void Lockstep<Rtl>::compare_stages() {
  // Few stages are busy at once. If those agree, and the RTL has no more busy stages, its others must be idle too.
  const auto& active = model_.datapath.active_links();
  std::size_t rtl_active = 0;
  for (const std::uint8_t* valid : rtl_valid_bits_) rtl_active += *valid;
  stage_outputs_ += active.size();
  const auto agrees = [&](const pipeline::Link* link) { return stages_[link->number()].agrees(); };
  if (rtl_active == active.size() && std::all_of(active.begin(), active.end(), agrees)) return;
  report(*std::find_if_not(stages_.begin(), stages_.end(), std::mem_fn(&StagePair::agrees)));
}

template <class Rtl>
void Lockstep<Rtl>::report(const StagePair& stage) const {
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
  throw blame(mismatch, model_.suspects.in_stage(stage.model->origin()));
}

template <class Rtl>
void Lockstep<Rtl>::report(const PinPair& pin) const {
  const Mismatch mismatch{
      "pins", pin.full_name(), {"model", fmt::format("{:#x}", pin.model)}, {"RTL", fmt::format("{:#x}", pin.rtl)}};
  throw blame(mismatch, model_.suspects.at_pin(pin.name, std::max(pin.index, 0)));
}

template class Lockstep<rtl::RtlFpu>;
template class Lockstep<rtl::RtlCluster>;

}  // namespace fpusim::testbench
