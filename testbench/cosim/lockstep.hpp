// Runs the RTL on the model's inputs. In the middle of each cycle, when both have settled, it compares them.
#pragma once

#include "testbench/cosim/twins.hpp"
#include "testbench/cosim/waveform.hpp"

namespace fpusim::testbench {

class Lockstep : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(Lockstep);
  Lockstep(const sc_core::sc_module_name& name, host::Simulation& simulation, rtl::RtlFpu& rtl, Twins& twins,
           bool with_stages, const std::filesystem::path& vcd);

  // Completes the waveform.
  void finish();

  std::uint64_t stage_outputs() const { return stage_outputs_; }

 private:
  void mid_cycle();
  void copy_inputs();
  void compare_stages();
  [[noreturn]] void report(const StagePair& stage) const;
  [[noreturn]] void report(const PinPair& pin) const;

  host::Simulation& simulation_;
  rtl::RtlFpu& rtl_;
  Twins& twins_;
  std::vector<StagePair> stages_;
  std::vector<const std::uint8_t*> rtl_valid_bits_;
  std::optional<Waveform> waveform_;
  std::uint64_t stage_outputs_ = 0;
};

}  // namespace fpusim::testbench
