#include "testbench/verify/upsets.hpp"

namespace fpusim::testbench::verify {

bool Upsets::precede_burst(Script& script) {
  constexpr int opening_bursts = 12;
  const int burst = bursts_++;
  const bool opens = burst < opening_bursts;
  if (!opens && !(restless_ && random_.one_in(2))) return false;
  const bool may_reset = bench_.wiring().reset && !bench_.description().liberties.no_reset_in_flight;
  if (may_reset && burst % 2 == 1) {
    reset_in_flight(script);
  } else {
    power_on(script);
  }
  return opens;
}

void Upsets::power_on(Script& script) {
  // Short enough to type.
  constexpr int highest_seed = 999'999;
  const auto seed = static_cast<std::uint32_t>(random_.between(1, highest_seed));
  if (!bench_.description().liberties.zero_at_power_on)
    script.push_back({.seed = seed, .action = Step::Action::power_on});
}

// The operations that the reset cuts off are repeats of earlier ones, so that no case of the run goes unchecked.
void Upsets::reset_in_flight(Script& script) {
  const std::size_t earlier_steps = script.size();
  for (int left = random_.pick({1, 1, 2, 4, 8}); left > 0;) {
    const Step earlier = script[random_.below(earlier_steps)];
    if (earlier.action != Step::Action::issue) continue;
    script.push_back(
        {.operands = earlier.operands, .operation = earlier.operation, .rounding = earlier.rounding, .repeat = true});
    --left;
  }
  // The reset should meet them in any stage, up to the end of a division, and also piled up behind a stall.
  const std::uint8_t stall = bench_.wiring().out_ready && random_.one_in(2) ? 1 : 0;
  const int longest = random_.pick({0, 0, 2, 4, 16, 96});
  script.insert(script.end(), random_.between(0, longest), {.action = Step::Action::idle, .stall = stall});
  script.push_back({.action = Step::Action::reset, .stall = stall});
}

}  // namespace fpusim::testbench::verify
