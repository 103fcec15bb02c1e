#include "host/parts/front_end.hpp"

#include <bit>
#include <utility>

namespace fpusim::host {

FrontEnd::FrontEnd(const Design& design, Memory& memory, Counters& counters)
    : memory_(memory),
      counters_(counters),
      branches_(design.branch, counters),
      depth_(design.host.branch_penalty),
      block_shift_(std::countr_zero(static_cast<unsigned>(design.fetch.bytes_for(design.host)))),
      packs_(design.fetch.packs),
      taken_penalty_(design.branch.taken_penalty),
      decode_penalty_(design.branch.decode_penalty),
      return_penalty_(design.branch.return_penalty),
      next_block_ready_(depth_),
      room_(design.fetch.queue_for(design.host)) {}

FrontEnd::Fetched FrontEnd::fetch(const isa::Record& record) {
  Fetched fetched{0, 0, std::exchange(next_cause_, Cause::fetch), std::exchange(has_jumped_, false), 0};
  const std::uint64_t first = record.pc >> block_shift_;
  const std::uint64_t last = last_block_of(record);
  const int new_blocks = (first != block_) + (last != first);
  fetched.fetch = (first != block_ ? next_block_ready_ : block_ready_) - depth_;
  if (first != block_) fetch_block(first, fetched);
  if (last != first) fetch_block(last, fetched);

  // A full queue holds the fetch up.
  if (const std::uint64_t room = room_[next_entry_]; room > block_ready_) {
    fetched.fetch += room - block_ready_;
    block_ready_ = room;
    next_block_ready_ = room + 1;
  }
  fetched.ready = packs_ || new_blocks == 0 ? block_ready_ : std::max(block_ready_, last_taken_ + new_blocks - 1);

  switch (branches_.steer(record, counters_[Counter::fetch_blocks])) {
    case Steering::sequential: break;
    case Steering::from_buffer: restart(next_block_ready_ + taken_penalty_, Cause::fetch); break;
    case Steering::from_decode: restart(next_block_ready_ + decode_penalty_, Cause::fetch); break;
    case Steering::from_stack: restart(next_block_ready_ + return_penalty_, Cause::fetch); break;
    case Steering::mispredicted: fetched.marks |= marks::mispredicted; break;
  }
  return fetched;
}

void FrontEnd::restart(std::uint64_t ready, Cause cause) {
  block_ = no_block;
  next_block_ready_ = std::max(next_block_ready_, ready);
  next_cause_ = cause;
  has_jumped_ = true;
}

void FrontEnd::fetch_block(std::uint64_t block, Fetched& fetched) {
  ++counters_[Counter::fetch_blocks];
  const int delay = memory_.fetch(block << block_shift_, 1 << block_shift_);
  if (delay > 0) {
    fetched.cause = Cause::icache_miss;
    fetched.follows_jump = false;
    fetched.marks |= marks::icache_miss;
  }
  block_ = block;
  block_ready_ = next_block_ready_ + delay;
  next_block_ready_ = block_ready_ + 1;
}

}  // namespace fpusim::host
