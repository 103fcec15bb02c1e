// A place in a batch, for the fast engine, which goes through it leg by leg. A walk has its legs; records are cut into
// legs here. The two classes have the same members.
#pragma once

#include <cstring>

#include "host/engines/timing_graph.hpp"

namespace fpusim::host {

// Room for the records of a few legs.
using Scratch = std::array<isa::Record, 3 * isa::Leg::longest>;

class WalkCursor {
 public:
  // The present visit, for the checks of an edge. It is small enough to pass in registers.
  struct Place {
    isa::Visit visit;
    isa::Record* scratch;

    // The address is anything if the instruction has none.
    std::uint64_t address(const Question& question) const { return visit.words()[question.note]; }
    const isa::Record& record(const Edge& edge, const Question& question) const {
      const isa::LegStep& step = edge.leg_steps[question.step];
      scratch->instruction = step.instruction;
      for (int i = 0; i < step.operand_count; ++i) scratch->operands[i] = visit.operand(step, i);
      return *scratch;
    }
  };

  WalkCursor(const isa::Walk& walk, Scratch& scratch) : visit_(walk.begin()), end_(walk.end()), scratch_(&scratch) {}

  bool is_done() const { return visit_ == end_; }
  bool is_at(const Edge& edge) const { return visit_.leg().id == edge.leg_id; }
  // An edge with this id may still be another leg's: is_at() tells.
  std::uint64_t leg_id() const { return visit_.leg().id; }
  isa::Leg leg(std::span<isa::LegStep> /*room*/) const { return visit_.leg(); }

  Place place() const { return {visit_, scratch_->data()}; }

  // How many visits from here on are to the present leg, which is the edge's. It may count too few.
  std::size_t repeats(const Edge& edge) const {
    std::size_t count = 1;
    const std::uint64_t* const first = visit_.words();
    for (const std::uint64_t* word = first + edge.words; word != end_.words() && *word == *first; word += edge.words)
      ++count;
    return count;
  }
  void pass(const Edge& edge, std::size_t visits) { visit_ = isa::Visit{visit_.words() + visits * edge.words}; }
  // Passes one leg, of this many steps, or some legs. The records last until the next call.
  std::span<const isa::Record> take(std::size_t steps) {
    isa::Record* record = scratch_->data();
    isa::Visit visit = visit_;
    for (const isa::Record* const enough = record + steps; record < enough && visit != end_; ++visit) {
      for (const isa::LegStep& step : visit.leg().steps) describe(visit, step, false, *record++);
      record[-1].redirects = visit.leg().redirects;
    }
    visit_ = visit;
    return {scratch_->data(), record};
  }
  std::span<const isa::Record> take_some() { return take(scratch_->size() - isa::Leg::longest); }

 private:
  isa::Visit visit_;
  isa::Visit end_;
  Scratch* scratch_;
};

// A leg ends at a taken branch, and where a list starts again.
class RecordCursor {
 public:
  struct Place {
    const isa::Record* records;

    std::uint64_t address(const Question& question) const { return records[question.step].address; }
    const isa::Record& record(const Edge& /*edge*/, const Question& question) const { return records[question.step]; }
  };

  explicit RecordCursor(std::span<const isa::Record> records) : rest_(records) {}

  bool is_done() const { return rest_.empty(); }
  bool is_at(const Edge& edge) const {
    if (edge.steps > rest_.size() || rest_[edge.steps - 1].redirects != edge.redirects) return false;
    std::uint64_t differences = 0;
    unsigned redirections = 0;
    for (std::size_t i = 0; i < edge.steps; ++i) {
      const auto [low, high] = bits_of(rest_[i].instruction);
      const auto [known_low, known_high] = bits_of(edge.leg_steps[i].instruction);
      differences |= (low ^ known_low) | (high ^ known_high) | (rest_[i].pc ^ edge.leg_steps[i].pc);
      redirections += rest_[i].redirects;
    }
    return differences == 0 && redirections == edge.redirects;
  }
  // The top bit keeps it apart from a walk's.
  std::uint64_t leg_id() const {
    constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
    const std::span records = rest_.first(length());
    std::uint64_t hash = records.front().pc;
    for (const isa::Record& record : records) hash = std::rotl(hash, 7) + record.instruction.word;
    return ((hash * odd ^ records.back().pc) * odd + records.back().redirects) | std::uint64_t{1} << 63;
  }
  isa::Leg leg(std::span<isa::LegStep> room) const {
    const std::size_t steps = length();
    for (std::size_t i = 0; i < steps; ++i) room[i] = {rest_[i].instruction, rest_[i].pc};
    return {.id = leg_id(), .steps = room.first(steps), .redirects = rest_[steps - 1].redirects};
  }

  Place place() const { return {rest_.data()}; }

  static std::size_t repeats(const Edge& /*edge*/) { return 1; }
  void pass(const Edge& edge, std::size_t visits) { take(visits * edge.steps); }
  std::span<const isa::Record> take(std::size_t steps) {
    return std::exchange(rest_, rest_.subspan(steps)).first(steps);
  }
  std::span<const isa::Record> take_some() { return take(rest_.size()); }

 private:
  static std::array<std::uint64_t, 2> bits_of(const isa::Instruction& instruction) {
    static_assert(std::has_unique_object_representations_v<isa::Instruction>);
    return std::bit_cast<std::array<std::uint64_t, 2>>(instruction);
  }

  std::size_t length() const {
    const std::size_t most = std::min(rest_.size(), isa::Leg::longest);
    std::size_t steps = 1;
    while (steps < most && !rest_[steps - 1].redirects && rest_[steps].pc >= rest_[steps - 1].pc) ++steps;
    return steps;
  }

  std::span<const isa::Record> rest_;
};

// The instruction that a check asks about, for Lookups::answer().
template <class Place>
struct Subject {
  Place place;
  const Check& check;

  const isa::Instruction& instruction() const { return check.edge->leg_steps[check.question.step].instruction; }
  std::uint64_t address() const { return place.address(check.question); }
  const isa::Record& record() const { return place.record(*check.edge, check.question); }
};

}  // namespace fpusim::host
