#include "testbench/cosim/twins.hpp"

#include <fmt/format.h>

#include "host/events/mismatch.hpp"

namespace fpusim::testbench {
namespace {

constexpr std::uint64_t power_on_cycles = 1000;

void expect_same(std::string_view pin, isa::Value first, isa::Value twin, const char* twin_name) {
  if (first == twin) return;
  throw host::Mismatch{
      "pins", std::string{pin}, {"RTL", fmt::format("{:#x}", first)}, {twin_name, fmt::format("{:#x}", twin)}};
}

// A channel's first field says whether the others mean anything.
template <class T>
void expect_same(const rtl::Channel<T>& first, const rtl::Channel<T>& twin, const char* twin_name) {
  for (int index = 0; index < first.count(); ++index) {
    const std::size_t fields = first.read(index, 0) != 0 ? first.size : 1;
    for (std::size_t field = 0; field < fields; ++field) {
      expect_same(first.name(field), first.read(index, field), twin.read(index, field), twin_name);
    }
  }
}

}  // namespace

Twins::Twins(const rtl::FpuBuild& build, int other_power_ons, std::uint64_t seed) {
  if (auto model = build.power_on_as_simulated(seed)) {
    twins_.push_back({"RTL as a simulator reads it", UINT64_MAX, rtl::RtlFpu{std::move(*model)}});
  }
  for (int i = 1; i <= other_power_ons; ++i) {
    twins_.push_back({"RTL after another power-on", power_on_cycles, rtl::RtlFpu{build.power_on(seed + i)}});
  }
}

void Twins::step(const rtl::RtlFpu& first) {
  for (auto& [name, last_cycle, twin] : twins_) {
    twin.reset_n.set(first.reset_n.get());
    for (int slot = 0; slot < first.issue.count(); ++slot) twin.issue.write(slot, first.issue.read(slot));
    twin.load.write(0, first.load.read(0));
    twin.result_ready.set(first.result_ready.get());
    twin.settle();
    expect_same(first.result, twin.result, name);
    expect_same(first.store, twin.store, name);
    expect_same(first.reply, twin.reply, name);
    expect_same("fcsr", first.fcsr.get(), twin.fcsr.get(), name);
    twin.clock_edge();
  }
  ++cycle_;
  while (!twins_.empty() && twins_.back().last_cycle < cycle_) twins_.pop_back();
}

}  // namespace fpusim::testbench
