// A buffer that holds the body of one short loop, and feeds the decoder from it while fetch rests.
#pragma once

#include <algorithm>
#include <array>

#include "host/parts/branch_unit.hpp"
#include "host/parts/snapshot.hpp"

namespace fpusim::host {

// A compressed instruction never has these low bits.
constexpr bool is_auipc(const isa::Instruction& instruction) {
  return (instruction.word & 0x7f) == 0x17;
}

// The body may have one forward branch, but no jump and no auipc. The buffer goes by predictions. It notes a short
// backward branch that is taken, and when it is taken again, the next pass fills the buffer. From then on it takes over
// whenever that branch is taken. If that pass breaks a rule or is the last, the loop is barred while it stays noted.
class LoopBuffer {
 public:
  explicit LoopBuffer(int bytes) : bytes_(bytes) {}

  bool exists() const { return bytes_ != 0; }
  bool is_feeding() const { return is_feeding_; }
  void stop() { is_feeding_ = false; }
  void clear() { *this = LoopBuffer{bytes_}; }

  // For each instruction in program order.
  void follow(const isa::Record& record, Steering steering) {
    const isa::Instruction& instruction = record.instruction;
    const bool is_branch = instruction.kind == isa::Kind::branch;
    const bool is_wrong = steering == Steering::mispredicted;
    if (is_branch && instruction.immediate < 0) {
      end_pass(record, record.redirects != is_wrong);
    } else if (is_branch ? ++forward_branches_ > 1 : record.redirects || is_auipc(instruction)) {
      give_up();
    }
    if (is_wrong) is_feeding_ = is_filling_ = false;
  }

  void transfer(Snapshot& snapshot) {
    for (Loop& loop : loops_) {
      snapshot.value(loop.branch);
      snapshot.value(loop.is_barred);
    }
    forward_branches_ = snapshot.fact(std::min(forward_branches_, 1));
    for (bool* flag : {&is_filling_, &is_full_, &is_feeding_}) snapshot.value(*flag);
  }

 private:
  struct Loop {
    std::uint64_t branch = UINT64_MAX;  // its address
    bool is_barred = false;
  };

  void end_pass(const isa::Record& branch, bool is_predicted_taken) {
    forward_branches_ = 0;
    const bool fits = isa::length_of(branch.instruction.word) - branch.instruction.immediate <= bytes_;
    const bool repeats = fits && is_predicted_taken;
    if (!repeats || (is_filling_ && branch.pc != loops_[0].branch)) return give_up();

    if (branch.pc == loops_[1].branch && !loops_[1].is_barred) {
      std::swap(loops_[0], loops_[1]);
      is_full_ = false;
    }
    if (branch.pc == loops_[0].branch && !loops_[0].is_barred) {
      is_feeding_ = is_full_ = is_full_ || is_filling_;
      is_filling_ = !is_full_;
    } else if (std::ranges::find(loops_, branch.pc, &Loop::branch) == loops_.end()) {
      loops_ = {Loop{branch.pc}, loops_[0]};
      is_feeding_ = is_full_ = false;
    }
    // The wrong path after a mispredicted exit goes round until the buffer is full.
    if (!branch.redirects && branch.pc == loops_[0].branch && !loops_[0].is_barred) is_full_ = true;
  }

  void give_up() {
    if (is_filling_) loops_[0].is_barred = true;
    is_feeding_ = is_filling_ = false;
  }

  int bytes_;
  std::array<Loop, 2> loops_{};  // that are noted, the latest first; the buffer is for that one
  int forward_branches_ = 0;
  bool is_filling_ = false;
  bool is_full_ = false;
  bool is_feeding_ = false;
};

}  // namespace fpusim::host
