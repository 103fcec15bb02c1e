// Where fetch goes after each instruction: a direction predictor, a branch target buffer and a return address stack.
#pragma once

#include <optional>
#include <vector>

#include "host/events/counters.hpp"
#include "host/parts/direction.hpp"
#include "host/parts/sets.hpp"
#include "host/parts/target_cache.hpp"
#include "isa/record.hpp"

namespace fpusim::host {

// How fetch learns of the next instruction's address.
enum class Steering : std::uint8_t {
  sequential,    // the instruction is not taken, and was not predicted to be
  from_buffer,   // the target buffer held it
  from_decode,   // it was found by decoding the fetched instruction
  from_stack,    // the return stack held it
  from_table,    // the table of indirect jumps held it
  mispredicted,  // only executing the instruction gives it
};

// What the branch unit reads of an instruction that ran. A record converts to it.
struct Executed {
  Executed(const isa::Record& record) : Executed(record.instruction, record.pc, record.address, record.redirects) {}
  Executed(const isa::Instruction& what, std::uint64_t where, std::uint64_t to, bool is_taken)
      : instruction(what), pc(where), address(to), redirects(is_taken) {}

  const isa::Instruction& instruction;
  std::uint64_t pc;
  std::uint64_t address;
  bool redirects;
};

class BranchUnit {
 public:
  BranchUnit(const pipeline::BranchPrediction& keys, Counters& counters);

  // Predicts and then learns, in program order. `block` counts the blocks fetched so far, and `cycle` is that
  // of the fetch.
  Steering steer(const Executed& record, std::uint64_t block, std::uint64_t cycle) {
    if (has_turned_) last_target_ = record.pc;
    settled_pc_ = unsettled;
    const isa::Kind kind = record.instruction.kind;
    Steering steering = record.redirects ? Steering::mispredicted : Steering::sequential;
    if (kind == isa::Kind::branch) steering = steer_branch(record, block, cycle);
    if (kind == isa::Kind::jump && record.redirects) steering = steer_jump(record, block);
    has_turned_ = steering != Steering::sequential;
    return steering;
  }

  // A shortcut for a taken branch that closes a loop. If it comes straight after itself, and last time changed no
  // table, it is steered from the buffer again: then this does all that steer() would, and gives true.
  bool repeats_last(std::uint64_t pc, std::uint32_t word, std::uint64_t block) {
    if (pc != settled_pc_ || word != settled_word_) return false;
    if (used_history_ != 0 && (history_known_in(block) & used_history_) != settled_history_) return false;
    note_outcome(true, true, block);
    ++counters_[Counter::target_lookups];
    return true;
  }

  std::uint64_t branch_count() const { return counters_[Counter::branches]; }
  // The conditional branch that so many others came before has executed.
  void resolve(std::uint64_t branch, std::uint64_t cycle) { updates_.resolve(branch, cycle); }

 private:
  bool predicts_rightly(const Branch& branch, std::uint64_t cycle);
  Steering steer_branch(const Executed& branch, std::uint64_t block, std::uint64_t cycle);
  std::uint64_t history_known_in(std::uint64_t block) const {
    std::size_t unknown = 0;
    const std::uint64_t latest = branch_count() - 1;
    while (unknown < known_from_.size() && known_from_[(latest - unknown) % known_from_.size()] > block) ++unknown;
    return history_ << unknown;
  }
  void note_outcome(bool is_taken, bool is_right, std::uint64_t block) {
    target_cache_.note_branch(is_taken, block);
    history_ = history_ >> 1 | std::uint64_t{is_taken} << 63;
    // Recovery from a misprediction brings the history up to date.
    if (keys_.history_delay > 0)
      known_from_[branch_count() % known_from_.size()] = is_right ? block + keys_.history_delay + 1 : 0;
    ++counters_[Counter::branches];
  }
  Steering steer_jump(const Executed& jump, std::uint64_t block);
  bool is_in_reach(std::uint64_t pc) const;
  Steering count_found(bool in_buffer);
  std::optional<std::uint64_t> pop_return();
  void push_return(std::uint64_t address);

  static constexpr std::uint64_t unsettled = 1;  // no instruction is there

  pipeline::BranchPrediction keys_;
  std::uint64_t used_history_;  // the bits that the predictor may read
  std::uint64_t settled_pc_ = unsettled;
  std::uint32_t settled_word_ = 0;
  std::uint64_t settled_history_ = 0;
  Counters& counters_;
  std::unique_ptr<DirectionPredictor> direction_;
  CounterUpdates updates_;
  std::optional<Branch> last_branch_;  // that the predictor was asked about
  bool was_right_ = false;
  std::uint64_t history_ = 0;  // the outcomes of the last branches, the latest in the top bit
  // A ring: for the last branches, the first block whose prediction knows the outcome.
  std::array<std::uint64_t, 32> known_from_{};
  Sets<std::uint64_t> targets_;
  TargetCache target_cache_;
  std::uint64_t last_target_ = 0;  // where fetch last started again
  bool has_turned_ = true;
  std::vector<std::uint64_t> returns_;  // the latest last; when it is full, the earliest is lost
};

}  // namespace fpusim::host
