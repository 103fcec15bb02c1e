// A bare list of instructions: the registers and the memory that it starts with, and how it ends.
#pragma once

#include "isa/hart/hart.hpp"
#include "isa/system/lists/runaway.hpp"
#include "support/random.hpp"

namespace fpusim::isa {

// Gives each FP register a normal value in the format in which the loaded lists first read it.
FpState seed_fp_registers(Core& core, const std::vector<AddressRange>& lists, Random& random);

class BareList {
 public:
  // Makes every address beyond the first page scratch memory, and points the integer registers into it.
  // Comes before loading, which replaces part of it.
  BareList(Hart& hart, const ProgramOptions& options);

  // After loading.
  void start(const std::vector<AddressRange>& lists);

  // As Source::next.
  Batch next(std::uint64_t cycle, Environment& environment);
  const Outcome& outcome() const { return outcome_; }
  std::vector<std::string> warnings() const;

 private:
  Hart& hart_;
  Hart::Repetition repetition_;
  Random random_;
  FpState seeded_state_;
  bool has_begun_ = false;
  bool last_trap_is_illegal_ = false;
  RunawayWatch watch_;
  Outcome outcome_;
};

}  // namespace fpusim::isa
