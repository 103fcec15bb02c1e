// The issue queues and their pipes: where a micro-op waits, and which ones leave in a cycle.
#pragma once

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
  IssueQueues(const pipeline::OutOfOrder& core, int issue_width, ReorderBuffer& window);

  // Chooses a queue for each step of the instruction, and takes an entry there. False if one has no room in this cycle.
  bool enter(InFlight& op);

  // The instruction's present step knows when it has its operands. It issues no earlier than the next select().
  void wake(const InFlight& op, std::uint64_t ready) { woken_.push_back({op.number, ready}); }

  // Offers the free pipes to the micro-ops that are ready, the oldest first: attempt(op) gives an Attempt. Returns
  // whether any took a pipe.
  bool select(std::uint64_t cycle, const auto& attempt);

  // The first cycle after `cycle` in which a micro-op is known to be ready.
  std::uint64_t next_ready(std::uint64_t cycle) const;

  void squash();

 private:
  struct Queue {
    int entries = 0;
    std::array<std::uint8_t, pipeline::work_count> pipes_for{};  // a bit for each pipe
    int held = 0;
  };
  // What the queues have done in the present cycle.
  struct Traffic {
    std::array<std::uint8_t, pipeline::max_issue_queues> entered{};
    std::array<std::uint8_t, pipeline::max_issue_queues> left{};
    std::array<std::uint8_t, pipeline::max_issue_queues> busy_pipes{};
  };
  struct Candidate {
    std::uint64_t number;
    std::uint64_t ready;
  };

  int choose_queue(Work work) const;
  void begin_cycle();

  ReorderBuffer& window_;
  int issue_width_;
  int ports_;
  std::array<Queue, pipeline::max_issue_queues> queues_;
  std::array<std::uint8_t, pipeline::work_count> queues_for_{};  // a bit for each queue
  Traffic traffic_;
  std::vector<Candidate> candidates_;  // oldest first; micro-ops that wait for an unknown cycle cost no time here
  std::vector<Candidate> woken_;
};

bool IssueQueues::select(std::uint64_t cycle, const auto& attempt) {
  begin_cycle();
  int issued = 0;
  auto kept = candidates_.begin();
  for (Candidate candidate : candidates_) {
    if (candidate.ready <= cycle) {
      InFlight& op = window_[candidate.number];
      const std::size_t queue = op.queues[op.step];
      const int free_pipes =
          queues_[queue].pipes_for[static_cast<std::size_t>(op.work())] & ~traffic_.busy_pipes[queue];
      if (free_pipes == 0 || issued == issue_width_) {
        op.blocked = {.cause = Cause::unit_busy};
      } else {
        const Attempt result = attempt(op);
        if (result.outcome != Attempt::Outcome::refused) {
          traffic_.busy_pipes[queue] |= static_cast<std::uint8_t>(free_pipes & -free_pipes);
          ++issued;
        }
        if (result.outcome == Attempt::Outcome::issued) {
          ++traffic_.left[queue];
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
