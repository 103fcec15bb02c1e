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

class BranchUnit {
 public:
  BranchUnit(const pipeline::BranchPrediction& keys, Counters& counters);

  // Predicts and then learns, in program order. `block` counts the blocks fetched so far, and `cycle` is that
  // of the fetch.
  Steering steer(const isa::Record& record, std::uint64_t block, std::uint64_t cycle) {
    if (has_turned_) last_target_ = record.pc;
    const isa::Kind kind = record.instruction.kind;
    Steering steering = record.redirects ? Steering::mispredicted : Steering::sequential;
    if (kind == isa::Kind::branch) steering = steer_branch(record, block, cycle);
    if (kind == isa::Kind::jump && record.redirects) steering = steer_jump(record, block);
    has_turned_ = steering != Steering::sequential;
    return steering;
  }

  // The conditional branch that so many others came before has executed.
  void resolve(std::uint64_t branch, std::uint64_t cycle) { updates_.resolve(branch, cycle); }

 private:
  Steering steer_branch(const isa::Record& branch, std::uint64_t block, std::uint64_t cycle);
  std::uint64_t history_known_in(std::uint64_t block) const;
  Steering steer_jump(const isa::Record& jump, std::uint64_t block);
  bool is_in_reach(std::uint64_t pc) const;
  Steering count_found(bool in_buffer);
  std::optional<std::uint64_t> pop_return();
  void push_return(std::uint64_t address);

  pipeline::BranchPrediction keys_;
  Counters& counters_;
  std::unique_ptr<DirectionPredictor> direction_;
  CounterUpdates updates_;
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
