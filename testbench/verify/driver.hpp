// Plays a script on a unit's pins, cycle by cycle, and pairs each result with its operation. It judges no value.
//
// In each cycle the inputs change while the clock is low, the outputs are read, and then the clock rises.
#pragma once

#include "testbench/verify/handshake.hpp"
#include "testbench/verify/inputs.hpp"

namespace fpusim::testbench::verify {

class Driver {
 public:
  Driver(const Description& description, const Wiring& wiring, Dut& dut)
      : timing_(description.timing),
        liberties_(description.liberties),
        wiring_(wiring),
        dut_(dut),
        inputs_(description, wiring),
        handshake_(description, wiring) {}

  // From power-on, through a reset and the script, until the last result. Reusing `run` saves allocations.
  void play(std::span<const Step> script, Run& run, const std::filesystem::path& waveform = {});

  // For a unit that starts cleanly from zeros: an assertion that random state trips before the reset means nothing.
  void forgive_stops_at_power_on() { forgives_early_stops_ = true; }

 private:
  struct Flight {
    std::uint32_t step;
    std::uint32_t first_step;
    std::uint64_t accepted;  // the cycle, or `never`
    std::uint64_t tag;
    int operation;
    int hold;
    bool unhindered;
  };
  static constexpr std::uint64_t never = ~std::uint64_t{0};

  void power_on();
  void reset_in_flight();
  void leave_reset();
  void abandon_flights();
  void perform(std::span<const Step> script);
  void freeze(int cycles);
  bool may_issue(const Step& step) const;
  std::uint64_t free_tag();
  void issue(const Step& step);
  void offer_apart(const Step& step);
  void flush();
  void drain();
  void settle();

  // One cycle. Returns the channels among `offered` that the unit took; the last of `wanted` completes an operation.
  unsigned cycle(unsigned offered = 0, unsigned wanted = 0);
  void bare_cycle();
  void await_valid();
  void watch_handshake(bool stalled);
  bool result_offered();
  Flight* flight_of_result();
  void retire(Flight* flight);
  void check_progress() const;
  [[noreturn]] void breach(Breach::Kind kind, std::string detail) const;

  const Timing& timing_;
  const Liberties& liberties_;
  const Wiring& wiring_;
  Dut& dut_;
  Inputs inputs_;
  Handshake handshake_;
  bool forgives_early_stops_ = false;

  Run* run_ = nullptr;
  std::vector<Flight> flights_;  // oldest first
  std::uint32_t step_ = 0;
  std::uint32_t settled_step_ = 0;
  std::size_t settled_responses_ = 0;
  std::size_t settled_lapses_ = 0;
  std::uint64_t cycle_ = 0;
  std::uint64_t progress_ = 0;  // the last cycle in which the unit did something, or was kept from it
  std::uint64_t next_issue_ = 0;
  std::uint64_t tag_ = 0;
  std::uint32_t longest_latency_ = 0;
  int stall_ = 0;
  std::uint64_t awaiting_since_ = never;  // out_ready is low until out_valid is high
  bool awaited_in_vain_ = false;          // that costs a whole timeout, so it happens once
  bool was_valid_ = false;
};

}  // namespace fpusim::testbench::verify
