// The issue queues and their pipes: where a micro-op waits, and which ones leave in a cycle.
#pragma once

#include <deque>
#include <vector>

#include "host/out_of_order/reorder_buffer.hpp"

namespace fpusim::host {

// What became of a micro-op that was offered a pipe.
struct Attempt {
  enum class Outcome : std::uint8_t {
    refused,   // it stays, and leaves the pipe to a younger one
    replayed,  // it took the pipe, but stays to issue again
    issued,
  };

  Outcome outcome = Outcome::issued;
  std::uint64_t retry = 0;  // if it stays: the first cycle worth another attempt, or 0 to ask after every change
};

class IssueQueues {
 public:
  enum class Admission : std::uint8_t { entered, no_port, full };

  IssueQueues(const pipeline::OutOfOrder& core, const pipeline::Host& host, ReorderBuffer& window);

  // Chooses a queue for each step of the instruction, and takes an entry there.
  Admission enter(InFlight& op);
  // Gives back the entries that were taken in this cycle.
  void withdraw_group() { entered_ = {}; }

  // The instruction's present step knows when it has its operands. It issues no earlier than the next select().
  void wake(const InFlight& op, std::uint64_t ready) { woken_.push_back({op.number, std::max(ready, op.selectable)}); }

  // Offers the free pipes to the micro-ops that are ready, the oldest first: attempt(op) gives an Attempt. Returns
  // whether any took a pipe.
  bool select(std::uint64_t cycle, const auto& attempt);

  // The first cycle after `cycle` in which a micro-op is known to be ready, or a pipe or an entry to be free.
  std::uint64_t next_change(std::uint64_t cycle) const;

  void squash();

 private:
  // A bit for each pipe: max_pipes of them for each queue.
  using Pipes = std::uint64_t;
  using ByQueue = std::array<std::uint16_t, pipeline::max_issue_queues>;

  struct Candidate {
    std::uint64_t number;
    std::uint64_t ready;
  };
  struct Release {
    std::uint64_t cycle;
    std::size_t queue;
  };

  static Pipes pipes_of(std::size_t queue) { return Pipes{0xff} << (queue * pipeline::max_pipes); }
  Pipes pipes_for(Work work) const { return pipes_for_[static_cast<std::size_t>(work)]; }
  std::size_t choose_queue(Work work) const;
  Admission admission_to(std::size_t queue) const;
  void begin_cycle(std::uint64_t cycle);
  void leave(Work work, const InFlight& op, std::size_t queue, Pipes pipe, std::uint64_t cycle);

  ReorderBuffer& window_;
  pipeline::OutOfOrder core_;
  int issue_width_;
  int access_depth_;
  std::array<Pipes, pipeline::work_count> pipes_for_{};
  std::array<std::vector<std::uint8_t>, pipeline::work_count> queues_for_;

  // An entry is free in the cycle after its micro-op has issued. A load or a store, which may have to issue again,
  // keeps its entry to the end of its pipeline.
  ByQueue held_{};     // as the present cycle began
  ByQueue entered_{};  // in the present cycle
  ByQueue left_{};
  ByQueue waiting_{};             // held, and not issued
  std::deque<Release> releases_;  // of the entries of loads and stores, the first first

  Pipes held_over_ = 0;  // taken for the next cycle too
  bool was_held_over_ = false;
  std::vector<Candidate> candidates_;  // oldest first; micro-ops that wait for an unknown cycle cost no time here
  std::vector<Candidate> woken_;
};

bool IssueQueues::select(std::uint64_t cycle, const auto& attempt) {
  begin_cycle(cycle);
  Pipes busy = std::exchange(held_over_, 0);
  was_held_over_ = busy != 0;
  int issued = 0;
  auto kept = candidates_.begin();
  for (Candidate candidate : candidates_) {
    if (candidate.ready <= cycle) {
      InFlight& op = window_[candidate.number];
      const Work work = op.work();
      const std::size_t queue = op.queues[op.step];
      const Pipes free = pipes_for(work) & pipes_of(queue) & ~busy;
      if (free == 0 || issued == issue_width_) {
        op.blocked = {.cause = Cause::unit_busy};
      } else {
        const Attempt result = attempt(op);
        const Pipes pipe = free & (0 - free);
        if (result.outcome != Attempt::Outcome::refused) {
          busy |= pipe;
          ++issued;
        }
        if (result.outcome == Attempt::Outcome::issued) {
          leave(work, op, queue, pipe, cycle);
          continue;
        }
        candidate.ready = result.retry;
      }
    }
    *kept++ = candidate;
  }
  candidates_.erase(kept, candidates_.end());
  return issued > 0;
}

}  // namespace fpusim::host
