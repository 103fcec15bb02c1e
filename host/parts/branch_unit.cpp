#include "host/parts/branch_unit.hpp"

#include <bit>
#include <utility>

#include "isa/row.hpp"

namespace fpusim::host {
namespace {

using pipeline::Predictor;

// By the ISA's hints, ra and t0 hold return addresses.
bool is_link(isa::Register reg) {
  return reg == 1 || reg == 5;
}

// Gives the target that the buffer held for `pc`, and leaves the new one there.
std::optional<std::uint64_t> exchange_target(Sets<std::uint64_t>& buffer, std::uint64_t pc, std::uint64_t target) {
  if (!buffer.exists()) return std::nullopt;
  if (std::uint64_t* held = buffer.use(pc >> 1)) return std::exchange(*held, target);
  buffer.insert(pc >> 1, target);
  return std::nullopt;
}

}  // namespace

BranchUnit::BranchUnit(const pipeline::BranchPrediction& keys, Counters& counters)
    : keys_(keys),
      used_history_(keys.predictor == Predictor::gshare || keys.predictor == Predictor::bi_mode
                        ? ~(UINT64_MAX >> keys.history_bits)
                        : 0),
      counters_(counters),
      direction_(make_predictor(keys)),
      updates_(keys.update_delay),
      targets_(keys.targets, keys.target_ways != 0 ? keys.target_ways : std::max(keys.targets, 1)),
      target_cache_(keys.indirect_entries) {}

// A loop's branch soon looks the same in each pass, and teaches the counters nothing more.
inline bool BranchUnit::predicts_rightly(const Branch& branch, std::uint64_t cycle) {
  if (updates_.is_idle() && branch == last_branch_) return was_right_;
  updates_.begin(counters_[Counter::branches], cycle);
  was_right_ = direction_->predicts_taken(branch) == branch.is_taken;
  direction_->train(branch, updates_);
  last_branch_ = branch;
  return was_right_;
}

Steering BranchUnit::steer_branch(const Executed& branch, std::uint64_t block, std::uint64_t cycle) {
  const std::uint64_t last_parcel = branch.pc + isa::length_of(branch.instruction.word) - 2;
  const std::uint64_t place = (keys_.block_of_end && keys_.block_bytes > 2 ? last_parcel : branch.pc) >>
                              std::countr_zero(unsigned(keys_.block_bytes));
  const Branch seen{place, history_known_in(block), branch.instruction.immediate < 0, branch.redirects};
  const bool is_right = predicts_rightly(seen, cycle);
  note_outcome(branch.redirects, is_right, block);

  // Where a hit is followed at once, the buffer holds only what was last predicted taken.
  const bool predicted_taken = is_right == branch.redirects;
  const bool belongs = (keys_.hits_redirect ? predicted_taken : branch.redirects) && is_in_reach(branch.pc);
  const bool in_buffer =
      belongs ? exchange_target(targets_, branch.pc, branch.pc + branch.instruction.immediate).has_value()
              : keys_.hits_redirect && targets_.exists() && targets_.erase(branch.pc >> 1);
  if (!is_right) {
    ++counters_[Counter::branch_mispredictions];
    return Steering::mispredicted;
  }
  if (branch.redirects && in_buffer && updates_.is_idle() && keys_.target_reach == 0) {
    settled_pc_ = branch.pc;
    settled_word_ = branch.instruction.word;
    settled_history_ = seen.history & used_history_;
  }
  if (branch.redirects) return count_found(in_buffer);
  return in_buffer && keys_.predictor != Predictor::perfect ? Steering::from_decode : Steering::sequential;
}

Steering BranchUnit::steer_jump(const Executed& jump, std::uint64_t block) {
  const isa::Instruction& instruction = jump.instruction;
  const bool is_direct = isa::row_of(instruction.op).action == isa::Action::jump;
  const bool is_return = !is_direct && is_link(instruction.rs1) && instruction.rs1 != instruction.rd;
  const std::uint64_t target = is_direct ? jump.pc + instruction.immediate : jump.address;

  const bool uses_stack = is_return && keys_.return_stack > 0;
  const bool uses_table = !is_direct && !uses_stack && target_cache_.exists();
  std::optional<std::uint64_t> buffered;
  if (uses_table) {
    buffered = target_cache_.exchange(target, block);
  } else if (is_direct ? is_in_reach(jump.pc) : keys_.indirect_targets && !uses_stack) {
    buffered = exchange_target(targets_, jump.pc, target);
  }
  const bool is_right = is_direct || (uses_stack ? pop_return() : buffered) == target;
  if (is_link(instruction.rd)) push_return(jump.pc + isa::length_of(instruction.word));

  ++counters_[is_return ? Counter::returns : Counter::jumps];
  if (keys_.predictor == Predictor::perfect) return count_found(true);
  if (is_right && keys_.predictor != Predictor::none) {
    if (uses_table) return Steering::from_table;
    return uses_stack ? Steering::from_stack : count_found(buffered.has_value());
  }
  ++counters_[is_return ? Counter::return_mispredictions : Counter::jump_mispredictions];
  return Steering::mispredicted;
}

// A buffer that is looked up only as fetch starts again can serve only the branches that come soon after.
bool BranchUnit::is_in_reach(std::uint64_t pc) const {
  return keys_.target_reach == 0 || pc <= ((last_target_ + keys_.target_reach - 1) | (keys_.block_bytes - 1));
}

Steering BranchUnit::count_found(bool in_buffer) {
  ++counters_[Counter::target_lookups];
  if (in_buffer || keys_.predictor == Predictor::perfect) return Steering::from_buffer;
  ++counters_[Counter::target_misses];
  return Steering::from_decode;
}

std::optional<std::uint64_t> BranchUnit::pop_return() {
  if (returns_.empty()) return std::nullopt;
  const std::uint64_t address = returns_.back();
  returns_.pop_back();
  return address;
}

void BranchUnit::push_return(std::uint64_t address) {
  returns_.push_back(address);
  if (std::ssize(returns_) > keys_.return_stack) returns_.erase(returns_.begin());
}

}  // namespace fpusim::host
