#include "traces/replay/region.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "isa/markers.hpp"
#include "isa/zcmp.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"
#include "traces/check/fp_state.hpp"

namespace fpusim::traces {
namespace {

// 1 for a call and -1 for a return, by the rule that the specification gives for a return-address stack.
int change_of_depth(const isa::Instruction& jump) {
  const auto is_link = [](isa::Register reg) { return reg == 1 || reg == 5; };
  return int{is_link(jump.rd)} - int{is_link(jump.rs1) && jump.rs1 != jump.rd};
}

}  // namespace

Region::Region(isa::Program& program, RegionOptions options)
    : program_(program), replay_(as_replay(program)), options_(std::move(options)) {
  if (options_.function.empty()) return;
  find_function();
  const bool may_come_later = replay_ != nullptr || program_.loads_libraries();
  if (functions_.entry_points.empty() && !may_come_later) fail_for_want_of(options_.function, program_.symbols());
}

void Region::find_function() {
  symbols_searched_ = program_.symbols().size();
  functions_ = find_functions(options_.function, program_.symbols());
  program_.begin_legs_at(functions_.entry_points);
}

void Region::translate(const isa::Translation& translation) {
  program_.translate(translation);
  program_.begin_legs_at(functions_.entry_points);
}

void Region::follow_thread() {
  const int thread = program_.thread();
  if (thread == thread_) return;
  if (depth_ > 0) other_depths_[thread_] = depth_;
  const auto resumed = other_depths_.extract(thread);
  depth_ = resumed ? resumed.mapped() : 0;
  thread_ = thread;
}

isa::Batch Region::next(std::uint64_t cycle) try {
  if (cycle_is_known_) cycle_ = cycle;
  while (ending_ == Ending::not_yet) {
    if (timed_ == options_.max_instructions) {
      ending_ = Ending::limit_reached;
    } else if (options_.stop != nullptr && options_.stop->load(std::memory_order_relaxed)) {
      ending_ = Ending::stopped;
    } else if (batch_.ends_run() && !fetch()) {
      ending_ = Ending::program_ended;
      complain_if_unreached();
    } else if (const std::size_t outside = length_outside(); outside > 0) {
      take(outside, false);
    } else {
      const isa::FpState* state = std::exchange(fpu_is_behind_, false) ? &(given_ = state_) : nullptr;
      isa::Batch result = take(length_inside(), true);
      result.state = state;
      // A read of the cycle count may come anywhere in the untimed code after a return, and must see the call's cycles.
      const bool returned = options_.has_entries() && depth_ == 0;
      result.cycle_read_follows = cycle_is_known_ = returned || (batch_.ends_run() && batch_.cycle_read_follows);
      return result;
    }
  }
  return {};
} catch (const Interrupted&) {
  ending_ = Ending::stopped;
  return {};
}

bool Region::fetch() {
  program_.limit_batches(skipped_ < options_.skip ? options_.skip - skipped_ : options_.max_instructions - timed_);
  has_told_cycles_ |= batch_.cycle_read_follows && timed_ > 0;
  batch_ = program_.next(cycle_);
  if (batch_.state != nullptr) {
    state_ = *batch_.state;
    fpu_is_behind_ = true;
  }
  if (!options_.function.empty()) {
    // A log names each symbol only when it gets there, and a program when it loads the library.
    const bool may_find_more = replay_ == nullptr || !functions_.is_exact;
    if (may_find_more && program_.symbols().size() != symbols_searched_) find_function();
  }
  if (options_.has_entries()) follow_thread();
  return !batch_.ends_run();
}

// A Zcmp instruction has several records. A walk never has too many instructions.
std::size_t Region::length_of_first(std::uint64_t instructions) const {
  if (!batch_.walk.empty()) return batch_.walk.words.size();
  if (instructions >= batch_.records.size()) return batch_.records.size();
  return isa::count_records(batch_.records, instructions);
}

bool Region::is_entry(std::uint64_t pc, const isa::Instruction& instruction) const {
  return options_.marked ? isa::marker_of(instruction) > 0 : std::ranges::binary_search(functions_.entry_points, pc);
}

std::size_t Region::length_outside() {
  if (skipped_ < options_.skip) return length_of_first(options_.skip - skipped_);
  if (!options_.has_entries() || depth_ > 0) return 0;
  std::size_t length = 0;
  for (const isa::Visit visit : batch_.walk) {
    const isa::LegStep& first = visit.leg().steps.front();
    if (is_entry(first.pc, first.instruction)) break;
    length += visit.leg().words;
  }
  for (const isa::Record& record : batch_.records) {
    if (is_entry(record.pc, record.instruction)) break;
    ++length;
  }
  return length;
}

std::size_t Region::length_inside() {
  const std::size_t most = length_of_first(options_.max_instructions - timed_);
  if (!options_.has_entries()) return most;
  if (depth_ == 0) {
    depth_ = options_.marked ? 0 : 1;  // the marker is the first instruction, and is counted below
    ++calls_;
  }
  std::size_t length = 0;
  while (length < most && (depth_ > 0 || length == 0)) {
    // Only the last step of a leg can be a jump or a marker.
    const isa::Leg* leg = batch_.walk.empty() ? nullptr : &isa::Visit{&batch_.walk.words[length]}.leg();
    const isa::Instruction& instruction =
        leg != nullptr ? leg->steps.back().instruction : batch_.records[length].instruction;
    if (options_.marked) {
      depth_ += isa::marker_of(instruction);
    } else if (instruction.kind == isa::Kind::jump) {
      depth_ += change_of_depth(instruction);
    }
    length += leg != nullptr ? leg->words : 1;
  }
  return length;
}

isa::Batch Region::take(std::size_t length, bool timed) {
  isa::Batch taken;
  if (batch_.walk.empty()) {
    taken.records = batch_.records.first(length);
    batch_.records = batch_.records.subspan(length);
  } else {
    taken.walk = batch_.walk.split_off(length);
  }
  const bool has_parts = program_.architecture().zcmp;
  const std::uint64_t instructions =
      taken.walk.instructions + (has_parts ? isa::count_instructions(taken.records) : taken.records.size());
  (timed ? timed_ : skipped_) += instructions;
  fpu_is_behind_ |= !timed;
  if (!timed) program_.pass_untimed(instructions);
  if (!timed || options_.has_entries()) {
    for (const isa::Record& record : taken.records) apply(record, state_);
  }
  return taken;
}

void Region::complain_if_unreached() const {
  const isa::Outcome& outcome = program_.outcome();
  // A program that failed has a more important tale to tell.
  if (timed_ > 0 || skipped_ == 0 || outcome.state == isa::Outcome::State::trapped || outcome.exit_code != 0) return;
  if (skipped_ <= options_.skip) {
    throw InputError(fmt::format("--skip {}: nothing is left to time, since the run has {}", options_.skip,
                                 counted(skipped_, "instruction")));
  }
  const char* when = options_.skip > 0 ? " after the skipped part" : "";
  if (options_.marked) throw InputError(fmt::format("--marked: the run never reached FPUSIM_BEGIN(){}", when));
  if (functions_.entry_points.empty()) fail_for_want_of(options_.function, program_.symbols());
  throw InputError(
      fmt::format("--function {}: it was never called{}; if it was inlined, mark it noinline, or put the "
                  "markers of <fpusim/region.h> around it and give --marked",
                  printable(options_.function), when));
}

}  // namespace fpusim::traces
