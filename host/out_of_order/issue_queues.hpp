// The issue queues and their pipes: where a micro-op waits, and which ones leave in a cycle.
#pragma once

#include <vector>

#include "host/out_of_order/answers.hpp"
#include "host/out_of_order/reorder_buffer.hpp"

namespace fpusim::host {

struct Attempt {
  Outcome outcome = Outcome::issued;
  std::uint64_t retry = 0;  // if it stays: the next cycle worth an attempt, or a past one to try after every change
};

// An entry is free in the cycle after its micro-op has issued. A load or a store, which may have to issue again, keeps
// its entry to the end of its pipeline.
class IssueQueues {
 public:
  enum class Admission : std::uint8_t { admitted, no_port, full };

  IssueQueues(const pipeline::OutOfOrder& core, const pipeline::Host& host, ReorderBuffer& window, Calendar& calendar);

  // Chooses a queue for each step of the instruction, and adds those to the entries that its group claims.
  Admission admit(InFlight& op, QueueCounts& claims) const;
  void take(QueueCounts entries) { held_ += entries.widened(); }
  void give_back(QueueCounts entries) { held_ -= entries.widened(); }

  // At the dispatch of an admitted instruction. Gives the first cycle in which it could issue.
  std::uint64_t enter(InFlight& op, std::uint64_t cycle);
  // Its present step has issued, and the next can from `ready` on.
  void advance(InFlight& op, std::uint64_t ready) {
    begin_step(op, op.step + 1);
    calendar_.add(op, ready);
  }

  // Offers the free pipes to the micro-ops that are ready, the oldest first: attempt(op) gives an Attempt, and
  // issued(op) follows if that succeeds. Returns whether the next cycle may find other pipes free.
  bool select(std::uint64_t cycle, const auto& attempt, const auto& issued);

  // Before the window is squashed.
  void squash(std::uint64_t cycle);

  // A restore must go on with transfer_waiting() for each instruction that has a step to issue.
  void transfer(Snapshot& snapshot);
  void transfer_waiting(Snapshot& snapshot, InFlight& op);

 private:
  // The queues that have a pipe for one kind of work.
  struct Choices {
    Pipes pipes = 0;
    std::uint8_t count = 0;
    std::array<std::uint8_t, pipeline::max_issue_queues> queues{};
  };

  static Pipes pipes_of(std::size_t queue) { return Pipes{0xff} << (queue * pipeline::max_pipes); }
  Pipes pipes_for(Work work) const { return choices_[static_cast<std::size_t>(work)].pipes; }
  Admission admit_step(InFlight& op, int step, QueueCounts& claims) const;
  std::size_t emptiest(const Choices& choices, QueueCounts claims) const;
  std::size_t next_in_turn(const Choices& choices, QueueCounts claims) const;
  Admission admission_to(std::size_t queue, QueueCounts claims) const;
  void begin_step(InFlight& op, int step) const;
  void leave(const InFlight& op, Pipes pipe, std::uint64_t cycle);
  Pipes pipes_held_over(const InFlight& op, Pipes pipe) const;

  ReorderBuffer& window_;
  Calendar& calendar_;
  pipeline::OutOfOrder core_;
  int issue_width_;
  int access_depth_;
  std::array<Choices, pipeline::work_count> choices_{};

  QueueCounts::Wide held_{};
  std::array<int, pipeline::max_issue_queues> waiting_{};  // held, and not issued
  Pipes held_over_ = 0;                                    // taken for the next cycle too
  std::vector<Calendar::Slots> staying_;                   // by word: ready, and to be offered a pipe in every cycle
};

bool IssueQueues::select(std::uint64_t cycle, const auto& attempt, const auto& issued) {
  constexpr std::uint64_t per_word = Calendar::slots_per_word;
  Pipes busy = std::exchange(held_over_, 0);
  int width_left = issue_width_;
  for (std::uint64_t first = window_.oldest() / per_word * per_word; first < window_.next(); first += per_word) {
    InFlight* const ops = &window_[first];
    const std::size_t word = ops->slot / per_word;
    Calendar::Slots& staying = staying_[word];
    staying |= calendar_.take_ready(word, cycle);
    for (Calendar::Slots rest = staying; rest != 0; rest &= rest - 1) {
      InFlight& op = ops[std::countr_zero(rest)];
      std::uint64_t retry = op.ready;
      if (retry <= cycle) [[likely]] {
        const Pipes free = op.pipes & ~busy;
        if (free == 0) {
          op.blocked = Cause::unit_busy;
          continue;
        }
        const Pipes pipe = free & (0 - free);
        const Attempt result = attempt(op);
        if (result.outcome != Outcome::refused) busy |= --width_left == 0 ? ~Pipes{0} : pipe;
        if (result.outcome == Outcome::issued) {
          staying ^= rest & (0 - rest);
          leave(op, pipe, cycle);
          issued(op);
          continue;
        }
        retry = result.retry;
        if (retry <= cycle) continue;
      }
      staying ^= rest & (0 - rest);
      calendar_.add(op, retry);
    }
  }
  return busy != 0;
}

}  // namespace fpusim::host
