#include "host/parts/front_end.hpp"

#include <bit>
#include <utility>

namespace fpusim::host {
namespace {

constexpr std::uint64_t most_blocks_that_count = 64;  // more than any branch.history_delay

}  // namespace

FrontEnd::FrontEnd(const Design& design, FetchLookups& lookups, Counters& counters)
    : lookups_(lookups),
      counters_(counters),
      loop_buffer_(design.fetch.loop_buffer_bytes),
      depth_(design.host.branch_penalty),
      block_shift_(std::countr_zero(static_cast<unsigned>(design.fetch.bytes_for(design.host)))),
      packs_(design.fetch.packs),
      taken_penalty_(design.branch.taken_penalty),
      decode_penalty_(design.branch.decode_penalty),
      return_penalty_(design.branch.return_penalty),
      indirect_penalty_(design.branch.indirect_penalty),
      branches_per_cycle_(design.fetch.branches),
      taken_limit_(design.fetch.taken_branches),
      loop_exit_penalty_(design.fetch.loop_exit_penalty),
      has_icache_(design.icache.size_kib != 0),
      steers_at_targets_(design.branch.target_reach != 0),
      next_block_ready_(depth_),
      room_(design.fetch.queue_for(design.host)) {}

FrontEnd::Fetched FrontEnd::fetch(const isa::Record& record) {
  if (handover_) next_block_ready_ = std::max(next_block_ready_, last_taken_ + *std::exchange(handover_, std::nullopt));
  Fetched fetched{0, 0, std::exchange(next_cause_, Cause::fetch), std::exchange(has_jumped_, false), 0};
  const bool is_from_loop = loop_buffer_.is_feeding();
  if (is_from_loop) {
    fetched.fetch = fetched.ready = std::max(next_block_ready_, last_taken_ - 1);
    fetched.ends_group = record.instruction.kind == isa::Kind::branch;
  } else {
    fetch_from_memory(record, fetched);
  }
  ++fetched_count_;
  if (++next_filled_ == room_.size()) next_filled_ = 0;

  const Steering steering = steer(record, fetched.fetch);
  if (steering == Steering::mispredicted) fetched.marks |= marks::mispredicted;
  if (!is_from_loop) follow(steering);
  if (taken_limit_ != 0 && record.redirects) limit_taken();
  if (!loop_buffer_.exists()) return fetched;
  loop_buffer_.follow(record, steering);
  if (loop_buffer_.is_feeding() != is_from_loop) {
    handover_ = is_from_loop ? loop_exit_penalty_ : 1;
    fetched.ends_group = true;
  }
  return fetched;
}

void FrontEnd::fetch_from_memory(const isa::Record& record, Fetched& fetched) {
  // Where the pc moves with no jump, as at the end of a bare list, fetch goes on as if the code did.
  skew_ = block_ == no_block ? 0 : next_address_ - record.pc;
  const std::uint64_t end = next_address_ = record.pc + skew_ + isa::length_of(record.instruction.word);
  const std::uint64_t first = (record.pc + skew_) >> block_shift_;
  const std::uint64_t last = (end - 1) >> block_shift_;
  const int new_blocks = (first != block_) + (last != first);
  fetched.fetch = (first != block_ ? next_block_ready_ : block_ready_) - depth_;
  if (first != block_) fetch_block(first, fetched);
  if (last != first) fetch_block(last, fetched);
  if (branches_per_cycle_ != 0 && record.instruction.kind == isa::Kind::branch &&
      ++branches_in_cycle_ > branches_per_cycle_) {
    block_ready_ = next_block_ready_++;
    branches_in_cycle_ = 1;
  }

  // A full queue holds the fetch up.
  if (const std::uint64_t room = room_[next_filled_]; room > block_ready_) {
    fetched.fetch += room - block_ready_;
    block_ready_ = room;
    next_block_ready_ = room + 1;
  }
  // The decoder takes one block a cycle, and can take one early while an instruction that needed none leaves.
  const int blocks_late = new_blocks - 1 - std::exchange(needed_no_block_, new_blocks == 0);
  fetched.ready = packs_ || blocks_late < 0 ? block_ready_ : std::max(block_ready_, last_taken_ + blocks_late);
  fetched.ends_group = !packs_ && (record.redirects || end >> block_shift_ != last);
}

// With so many taken branches in the queue, fetch stops after the target's block, which is already on its way. It
// starts again as the oldest of them enters the front end's last stage.
void FrontEnd::limit_taken() {
  jumps_.push_back(fetched_count_);
  if (std::ssize(jumps_) < taken_limit_) return;
  // An entry keeps the cycle after its instruction left until the queue has gone round.
  const std::uint64_t age = fetched_count_ - jumps_.front();
  jumps_.erase(jumps_.begin());
  if (age >= room_.size() || age <= fetched_count_ - 1 - left_count_) return;
  const std::uint64_t left = room_[(next_filled_ + 2 * room_.size() - 1 - age) % room_.size()];
  resumed_ = std::max<std::uint64_t>(left + depth_, 2) - 2;
}

void FrontEnd::follow(Steering steering) {
  switch (steering) {
    case Steering::from_buffer: restart(next_block_ready_ + taken_penalty_, Cause::fetch); break;
    case Steering::from_decode: restart(next_block_ready_ + decode_penalty_, Cause::fetch); break;
    case Steering::from_stack: restart(next_block_ready_ + return_penalty_, Cause::fetch); break;
    case Steering::from_table: restart(next_block_ready_ + indirect_penalty_, Cause::fetch); break;
    case Steering::sequential:
    case Steering::mispredicted: break;
  }
}

void FrontEnd::restart(std::uint64_t ready, Cause cause) {
  block_ = no_block;
  next_block_ready_ = std::max(next_block_ready_, ready);
  next_cause_ = cause;
  has_jumped_ = true;
}

inline Steering FrontEnd::steer(const isa::Record& record, std::uint64_t cycle) {
  if (record.instruction.kind != isa::Kind::branch && !record.redirects && !is_at_target_) return Steering::sequential;
  const Steering steering = lookups_.steer(record, std::exchange(unsteered_blocks_, 0), cycle);
  is_at_target_ = steers_at_targets_ && steering != Steering::sequential;
  return steering;
}

void FrontEnd::fetch_block(std::uint64_t block, Fetched& fetched) {
  ++counters_[Counter::fetch_blocks];
  counters_[Counter::icache_accesses] += has_icache_;
  // Only the last few blocks count for anything in the branch unit.
  unsteered_blocks_ += unsteered_blocks_ < most_blocks_that_count;
  if (block_ != no_block) next_block_ready_ = std::max(next_block_ready_, resumed_);
  const int delay = lookups_.fetch((block << block_shift_) - skew_);
  if (delay > 0) {
    fetched.cause = Cause::icache_miss;
    fetched.follows_jump = false;
    fetched.marks |= marks::icache_miss;
  }
  block_ = block;
  branches_in_cycle_ = 0;
  block_ready_ = next_block_ready_ + delay;
  next_block_ready_ = block_ready_ + 1;
}

// Fetch runs ahead of issue, so its cycles may be long before the snapshot's base.
void FrontEnd::transfer(Snapshot& snapshot) {
  if (snapshot.fact(block_ != no_block)) {
    snapshot.value(block_);
    snapshot.value(next_address_);
  } else {
    block_ = no_block;
  }
  resumed_ = std::max(resumed_, block_ready_);
  for (std::uint64_t* cycle : {&block_ready_, &next_block_ready_, &resumed_, &last_taken_}) snapshot.any_cycle(*cycle);
  Snapshot::ring(room_, next_filled_, [&](std::uint64_t& cycle) { snapshot.any_cycle(cycle); });
  for (bool* flag : {&has_jumped_, &needed_no_block_, &is_at_target_}) snapshot.value(*flag);
  if (has_jumped_) snapshot.last_instruction();
  snapshot.value(next_cause_);
  snapshot.value(unsteered_blocks_);
  snapshot.value(branches_in_cycle_);
  handover_ = snapshot.fact(handover_.has_value()) ? std::optional(snapshot.fact(handover_.value_or(0))) : std::nullopt;
  jumps_.resize(snapshot.fact(jumps_.size()));
  for (std::uint64_t& jump : jumps_)
    jump = fetched_count_ - snapshot.fact(std::min(fetched_count_ - jump, room_.size()));
  if (loop_buffer_.exists()) loop_buffer_.transfer(snapshot);
}

void FrontEnd::transfer_ahead(Snapshot& snapshot, std::size_t queued) {
  // While the loop buffer feeds, these two fall ever further behind, and make no difference.
  if (loop_buffer_.is_feeding()) next_block_ready_ = std::max(next_block_ready_, last_taken_ - 1);
  if (block_ == no_block) block_ready_ = next_block_ready_;
  transfer(snapshot);
  left_count_ = fetched_count_ - queued;
  next_entry_ = (next_filled_ + room_.size() - queued) % room_.size();
}

}  // namespace fpusim::host
