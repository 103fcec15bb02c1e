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

void expect_same(std::string_view pin, const rtl::Signal& first, const rtl::Signal& twin, const char* twin_name) {
  // The coprocessor's reason for a stall means nothing without a request.
  if (pin != "issue_stall") expect_same(pin, first.get(), twin.get(), twin_name);
}

// A channel's first field says whether the others mean anything.
template <class T>
void expect_same(std::string_view /*pin*/, const rtl::Channel<T>& first, const rtl::Channel<T>& twin,
                 const char* twin_name) {
  for (int index = 0; index < first.count(); ++index) {
    const std::size_t fields = first.read(index, 0) != 0 ? first.size : 1;
    for (std::size_t field = 0; field < fields; ++field) {
      expect_same(first.name(field), first.read(index, field), twin.read(index, field), twin_name);
    }
  }
}

void copy_pins(const rtl::Signal& from, const rtl::Signal& to) {
  to.set(from.get());
}

template <class T>
void copy_pins(const rtl::Channel<T>& from, const rtl::Channel<T>& to) {
  for (int index = 0; index < from.count(); ++index) to.write(index, from.read(index));
}

}  // namespace

template <class Rtl>
Twins<Rtl>::Twins(const rtl::FpuBuild& build, int other_power_ons, std::uint64_t seed) {
  if (auto model = build.power_on_as_simulated(seed)) {
    twins_.push_back({"RTL as a simulator reads it", UINT64_MAX, Rtl{std::move(*model)}});
  }
  for (int i = 1; i <= other_power_ons; ++i) {
    twins_.push_back({"RTL after another power-on", power_on_cycles, Rtl{build.power_on(seed + i)}});
  }
}

template <class Rtl>
void Twins<Rtl>::step(const Rtl& first) {
  for (Twin& twin : twins_) {
    Rtl::each_input(first, twin.top, [](const char*, const auto& from, const auto& to) { copy_pins(from, to); });
    twin.top.settle();
    Rtl::each_output(first, twin.top,
                     [&](const char* pin, const auto& a, const auto& b) { expect_same(pin, a, b, twin.name); });
    twin.top.clock_edge();
  }
  ++cycle_;
  while (!twins_.empty() && twins_.back().last_cycle < cycle_) twins_.pop_back();
}

template class Twins<rtl::RtlFpu>;
template class Twins<rtl::RtlCluster>;

}  // namespace fpusim::testbench
