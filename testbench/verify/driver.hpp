// Plays a script on a unit's pins, cycle by cycle, and pairs each result with its operation. It judges no value.
//
// In each cycle the inputs change while the clock is low, the outputs are read, and then the clock rises.
#pragma once

#include <optional>

#include "testbench/verify/script.hpp"

namespace fpusim::testbench::verify {

struct Response {
  Bits value;  // the whole result port
  std::uint32_t step = 0;
  std::uint32_t first_step = 0;  // the oldest in flight when the unit took this one
  std::uint32_t last_step = 0;   // the one being played when the result came
  std::uint32_t latency = 0;
  std::uint64_t cycle = 0;
  Flags flags = 0;
  bool unhindered = false;  // it entered an empty unit, met no stall and was not overtaken
};

// A breach of the protocol, which ends a run.
struct Breach {
  enum class Kind : std::uint8_t { hang, lost, extra, stopped };

  Kind kind;
  std::size_t first_step;  // the first after the unit was last known to be in order
  std::size_t last_step;
  std::string detail;
};

struct Run {
  std::vector<Response> responses;  // none from a breach's first step on, as they may be paired wrongly
  std::optional<Breach> breach;
  std::uint64_t cycles = 0;
};

class Driver {
 public:
  Driver(const Description& description, const Wiring& wiring, Unit& unit)
      : description_(description), timing_(description.timing), wiring_(wiring), unit_(unit) {}

  // From power-on, through a reset and the script, until the last result. Reusing `run` saves allocations.
  void play(std::span<const Step> script, Run& run, const std::filesystem::path& waveform = {});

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

  void reset();
  void perform(const Step& step);
  void freeze(int cycles);
  void drive(const Step& step);
  void drive_operand(const Step& step, std::size_t index);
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
  bool result_offered();
  Flight* flight_of_result();
  void retire(Flight* flight);
  void check_progress() const;
  [[noreturn]] void breach(Breach::Kind kind, std::string detail) const;

  const Description& description_;
  const Timing& timing_;
  const Wiring& wiring_;
  Unit& unit_;

  Run* run_ = nullptr;
  std::vector<Flight> flights_;  // oldest first
  std::uint32_t step_ = 0;
  std::uint32_t settled_step_ = 0;
  std::size_t settled_responses_ = 0;
  std::uint64_t cycle_ = 0;
  std::uint64_t progress_ = 0;  // the last cycle in which the unit did something, or was kept from it
  std::uint64_t next_issue_ = 0;
  std::uint64_t tag_ = 0;
  std::uint32_t longest_latency_ = 0;
  int stall_ = 0;
  int driven_operation_ = Step::no_operation;
  bool was_valid_ = false;
};

}  // namespace fpusim::testbench::verify
