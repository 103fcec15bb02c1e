#include "testbench/verify/bench.hpp"

#include <fmt/core.h>

#include "support/error.hpp"
#include "support/random.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

constexpr int trial_steps = 32;
constexpr int longest_trial = 128;

// Positive, from 1 to 16, so that no operation is invalid and few take a shortcut.
AnyBits ordinary_operand(const ieee754::Type& type, Random& random) {
  if (is_integer(type)) return 1 + random.below(15);
  const double value = 1 + 15 * static_cast<double>(random.bits(52)) / static_cast<double>(std::uint64_t{1} << 52);
  const AnyBits bits = std::bit_cast<std::uint64_t>(value);
  const auto convert = ieee754::Operation::parse("f64_to_" + name_of(type));
  return convert ? convert->evaluate({bits}, {}).value : bits;
}

}  // namespace

Bench::Bench(const Description& description, Dut& dut)
    : description_(description), wiring_(wire(description, dut.ports())), driver_(description, wiring_, dut) {
  for (int i = 0; i < std::ssize(description.capabilities); ++i) judges_.emplace_back(description, wiring_, i);
  Run start;
  play(Script{{.action = Step::Action::idle}}, start);
  if (!start.breach) driver_.forgive_stops_at_power_on();
  if (!wiring_.clock || wiring_.out_valid) return;
  for (int i = 0; i < operation_count(); ++i) settle_latency(i);
}

Script Bench::ordinary_steps(int operation, int count) const {
  Random random(1);
  const auto types = description_.capabilities[operation].operation.operand_types();
  Script script(count, {.operation = operation, .rounding = wiring_.operations[operation].modes[0]});
  for (Step& step : script) {
    for (std::size_t i = 0; i < types.size(); ++i) step.operands[i] = ordinary_operand(types[i], random);
  }
  return script;
}

// Near enough counts, since a unit that rounds wrongly still has a latency.
int Bench::right_results(std::span<const Step> script) {
  Run run;
  play(script, run);
  int right = 0;
  for (const Response& response : run.responses) {
    const Step& step = script[response.step];
    const Judge& judge = judges_[step.operation];
    const AnyBits value = judge.value_of(response);
    const double near = std::max(2.0, judge.capability().departures.ulps.value_or(0));
    right += value == judge.expected(step).value || std::abs(judge.ulps(step, value)) <= near;
  }
  return right;
}

// With no out_valid, a wrong latency would make every result wrong and hide its own cause.
void Bench::settle_latency(int operation) {
  std::optional<int>& latency = wiring_.operations[operation].latency;
  const std::optional<int> declared = latency;
  const Script script = ordinary_steps(operation, trial_steps);
  constexpr int enough = trial_steps * 7 / 8;
  if (declared && right_results(script) >= enough) return;
  std::optional<int> found;
  int most = enough - 1;
  for (int trial = 0; trial <= longest_trial && most < trial_steps; ++trial) {
    latency = trial;
    const int right = right_results(script);
    if (right > most) found = trial;
    most = std::max(most, right);
  }
  latency = declared ? declared : found;
  const Capability& capability = description_.capabilities[operation];
  if (!latency) {
    throw InputError(
        fmt::format("{}: the results of {} are not right at any latency from 0 to {}; check the pins, and "
                    "give ports.out_valid or timing.latency",
                    capability.place, capability.name, longest_trial));
  }
  if (declared && found) {
    wiring_.warnings.push_back(fmt::format("{}: the latency of {} is declared as {}, but its results come after {}",
                                           capability.place, capability.name, *declared, counted(*found, "cycle")));
  }
}

}  // namespace fpusim::testbench::verify
