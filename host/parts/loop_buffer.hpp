// A buffer that holds the body of one short loop, and feeds the decoder from it while fetch rests.
#pragma once

#include "host/parts/branch_unit.hpp"

namespace fpusim::host {

// A compressed instruction never has these low bits.
constexpr bool is_auipc(const isa::Instruction& instruction) {
  return (instruction.word & 0x7f) == 0x17;
}

// The body may have one forward branch, but no jump and no auipc. A whole pass, from one taken backward branch to the
// next, fills the buffer. From then on it takes over whenever that branch is rightly predicted taken.
class LoopBuffer {
 public:
  explicit LoopBuffer(int bytes) : bytes_(bytes) {}

  bool exists() const { return bytes_ != 0; }
  bool is_feeding() const { return is_feeding_; }
  void stop() { is_feeding_ = false; }

  // For each instruction in program order.
  void follow(const isa::Record& record, Steering steering) {
    const isa::Instruction& instruction = record.instruction;
    const bool is_branch = instruction.kind == isa::Kind::branch;
    if (is_branch && instruction.immediate < 0) {
      end_pass(record);
    } else if (is_branch ? ++forward_branches_ > 1 : record.redirects || is_auipc(instruction)) {
      passing_ = none;
    }
    if (passing_ != held_ || steering == Steering::mispredicted) is_feeding_ = false;
  }

 private:
  static constexpr std::uint64_t none = UINT64_MAX;

  void end_pass(const isa::Record& branch) {
    const bool fits = isa::length_of(branch.instruction.word) - branch.instruction.immediate <= bytes_;
    const bool repeats = fits && branch.redirects;
    if (repeats && passing_ == branch.pc) held_ = branch.pc;
    is_feeding_ = repeats && held_ == branch.pc;
    passing_ = repeats ? branch.pc : none;
    forward_branches_ = 0;
  }

  int bytes_;
  // Loops are known by the address of their backward branch.
  std::uint64_t held_ = none;
  std::uint64_t passing_ = none;  // the one whose present pass has kept to the rules so far
  int forward_branches_ = 0;
  bool is_feeding_ = false;
};

}  // namespace fpusim::host
