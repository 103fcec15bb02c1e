// Runs the RTL on the model's inputs, and compares the two once a cycle, when both have settled.
#pragma once

#include "host/events/mismatch.hpp"
#include "testbench/cosim/twins.hpp"
#include "testbench/cosim/waveform.hpp"

namespace fpusim::testbench {

// Finds the instruction, if any, to which a stage's payload or a pin belongs in the present cycle.
struct Suspects {
  using Suspect = std::optional<host::NumberedRecord>;

  std::function<Suspect(pipeline::Origin)> in_stage;
  std::function<Suspect(std::string_view pin, int index)> at_pin;
};

// Rtl is rtl::RtlFpu or rtl::RtlCluster.
template <class Rtl>
class Lockstep {
 public:
  struct Model {
    const typename Rtl::Wires& wires;
    const pipeline::Datapath& datapath;
    Suspects suspects;
  };

  Lockstep(Model model, Rtl& rtl, Twins<Rtl>& twins, bool with_stages, const std::filesystem::path& vcd);

  // Call it before each clock edge of the model. Throws host::Mismatch.
  void cycle();
  // Completes the waveform.
  void finish();

  std::uint64_t stage_outputs() const { return stage_outputs_; }

 private:
  void compare_stages();
  [[noreturn]] void report(const StagePair& stage) const;
  [[noreturn]] void report(const PinPair& pin) const;

  Model model_;
  Rtl& rtl_;
  Twins<Rtl>& twins_;
  std::vector<StagePair> stages_;
  std::vector<const std::uint8_t*> rtl_valid_bits_;
  std::optional<Waveform> waveform_;
  std::uint64_t stage_outputs_ = 0;
};

}  // namespace fpusim::testbench
