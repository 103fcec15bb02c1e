// Fetch: an aligned block of code a cycle, steered by the branch unit, into a queue of instructions.
//
// For each instruction in program order, a host calls
//   fetch(record);     // when can it leave the queue?
//   take(cycle);       // it has left
//   redirect(cycle);   // if it was mispredicted: it has executed
// It may fetch ahead of its takes, by no more than the queue holds, up to an instruction that ends a group.
// Instructions on a wrong path are not fetched: only their time is lost.
#pragma once

#include "host/events/events.hpp"
#include "host/parts/lookups.hpp"
#include "host/parts/loop_buffer.hpp"

namespace fpusim::host {

class FrontEnd {
 public:
  struct Fetched {
    std::uint64_t fetch;      // the cycle in which the fetch of its first byte began
    std::uint64_t ready;      // the first cycle in which it can leave the queue
    Cause cause;              // of a wait until then: branch, icache_miss or fetch
    bool follows_jump;        // such a wait is for the instruction before
    Marks marks;              // mispredicted and icache_miss
    bool ends_group = false;  // the next instruction cannot leave in the same cycle
  };

  FrontEnd(const Design& design, FetchLookups& lookups, Counters& counters);

  Fetched fetch(const isa::Record& record);
  void take(std::uint64_t cycle) {
    ++left_count_;
    last_taken_ = room_[next_entry_] = cycle + 1;
    if (++next_entry_ == room_.size()) next_entry_ = 0;
  }
  // Fetch starts again in the next cycle, and its first instruction is ready host.branch_penalty cycles after that.
  void redirect(std::uint64_t cycle) {
    loop_buffer_.stop();
    restart(cycle + 1 + depth_, Cause::branch);
  }
  // A flush, which is more than a misprediction, also makes the loop buffer forget its loops.
  void flush() { loop_buffer_.clear(); }
  // After take(), for an instruction that was fetched a second time: fetch has not run ahead of it.
  void empty_queue(std::uint64_t cycle) {
    next_block_ready_ += cycle - block_ready_;
    block_ready_ = cycle;
  }
  bool straddles(const isa::Record& record) const { return last_block_of(record) != record.pc >> block_shift_; }

  // For a host that has taken all that it fetched.
  void transfer(Snapshot& snapshot);
  // For one that has still to take so many, and never calls empty_queue().
  void transfer_ahead(Snapshot& snapshot, std::size_t queued);

 private:
  std::uint64_t last_block_of(const isa::Record& record) const {
    return (record.pc + isa::length_of(record.instruction.word) - 1) >> block_shift_;
  }
  void limit_taken();
  void fetch_from_memory(const isa::Record& record, Fetched& fetched);
  void follow(Steering steering);
  void restart(std::uint64_t ready, Cause cause);
  Steering steer(const isa::Record& record, std::uint64_t cycle);
  void fetch_block(std::uint64_t block, Fetched& fetched);

  static constexpr std::uint64_t no_block = UINT64_MAX;

  FetchLookups& lookups_;
  Counters& counters_;
  LoopBuffer loop_buffer_;
  int depth_;  // cycles from the start of a fetch to the queue
  int block_shift_;
  bool packs_;
  int taken_penalty_;
  int decode_penalty_;
  int return_penalty_;
  int indirect_penalty_;
  int branches_per_cycle_;
  int taken_limit_;
  int loop_exit_penalty_;
  bool has_icache_;
  bool steers_at_targets_;  // the branch unit must hear where fetch starts again

  bool is_at_target_ = steers_at_targets_;
  std::uint64_t unsteered_blocks_ = 0;  // fetched since the branch unit last heard of an instruction

  // These cycles are those in which a block reaches the queue.
  std::uint64_t block_ = no_block;  // the last fetched; none after a jump
  std::uint64_t block_ready_ = 0;
  std::uint64_t next_block_ready_;
  Cause next_cause_ = Cause::fetch;
  bool has_jumped_ = false;
  bool needed_no_block_ = false;    // the last instruction
  std::uint64_t next_address_ = 0;  // after the last instruction, with the skew
  std::uint64_t skew_ = 0;          // from an instruction's pc to the address at which it counts as fetched
  std::uint64_t fetched_count_ = 0;
  std::uint64_t left_count_ = 0;
  std::uint64_t resumed_ = 0;  // for the limit on taken branches: no block but a target's comes before this cycle
  std::vector<std::uint64_t> jumps_;  // fetched_count_ at each of the latest taken branches
  int branches_in_cycle_ = 0;
  std::optional<int> handover_;  // the cycles lost as the loop buffer starts or stops, once the queue is empty

  std::vector<std::uint64_t> room_;  // a ring: when each entry of the queue is free again
  std::size_t next_filled_ = 0;
  std::size_t next_entry_ = 0;  // to be taken
  std::uint64_t last_taken_ = 0;
};

}  // namespace fpusim::host
