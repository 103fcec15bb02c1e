#include "traces/replay/region.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <utility>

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

std::optional<std::uint64_t> address_in(std::string_view text) {
  if (!text.starts_with("0x") && !text.starts_with("0X")) return std::nullopt;
  std::uint64_t address = 0;
  const auto [end, error] = std::from_chars(text.data() + 2, text.data() + text.size(), address, 16);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(address) : std::nullopt;
}

// The compiler names its specialised copies of a function "solve.constprop.0", "solve.isra.0" and so on.
// "solve.cold" is no copy but a piece, which is jumped to.
bool names_function(std::string_view symbol, std::string_view function) {
  if (!symbol.starts_with(function)) return false;
  const std::string_view suffix = symbol.substr(function.size());
  return suffix.empty() || (suffix.starts_with('.') && suffix.find(".cold") == std::string_view::npos);
}

[[noreturn]] void fail_for_want_of(const std::string& function, const isa::Symbols& symbols) {
  std::vector<std::string_view> names;
  symbols.for_each([&](const isa::Symbol& symbol) { names.push_back(symbol.name); });
  const std::string cause = names.empty() ? "the input has no symbols; give the function's address, as 0x..."
                                          : "there is no such symbol" + did_you_mean(function, names);
  throw InputError(fmt::format("--function {}: {}", printable(function), cause));
}

}  // namespace

Region::Region(isa::Program& program, RegionOptions options)
    : program_(program), replay_(as_replay(program)), options_(std::move(options)) {
  if (options_.function.empty()) return;
  find_function();
  const bool may_come_later = replay_ != nullptr || program_.loads_libraries();
  if (entry_points_.empty() && !may_come_later) fail_for_want_of(options_.function, program_.symbols());
}

void Region::find_function() {
  entry_points_.clear();
  symbols_searched_ = program_.symbols().size();
  if (const auto address = address_in(options_.function)) entry_points_.push_back(*address);
  program_.symbols().for_each([&](const isa::Symbol& symbol) {
    if (names_function(symbol.name, options_.function)) entry_points_.push_back(symbol.start);
  });
  program_.begin_legs_at(entry_points_);
}

void Region::translate(const isa::Translation& translation) {
  program_.translate(translation);
  program_.begin_legs_at(entry_points_);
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
      const bool returned = !options_.function.empty() && depth_ == 0;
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
  batch_ = program_.next(cycle_);
  if (batch_.state != nullptr) {
    state_ = *batch_.state;
    fpu_is_behind_ = true;
  }
  if (!options_.function.empty()) {
    // A log names each symbol only when it gets there, and a program when it loads the library.
    const bool may_find_more = replay_ == nullptr || entry_points_.empty();
    if (may_find_more && program_.symbols().size() != symbols_searched_) find_function();
    follow_thread();
  }
  return !batch_.ends_run();
}

// A Zcmp instruction has several records. A walk never has too many instructions.
std::size_t Region::length_of_first(std::uint64_t instructions) const {
  if (!batch_.walk.empty()) return batch_.walk.words.size();
  if (instructions >= batch_.records.size()) return batch_.records.size();
  return isa::count_records(batch_.records, instructions);
}

bool Region::is_entry(std::uint64_t pc) const {
  return std::ranges::find(entry_points_, pc) != entry_points_.end();
}

std::size_t Region::length_outside() {
  if (skipped_ < options_.skip) return length_of_first(options_.skip - skipped_);
  if (options_.function.empty() || depth_ > 0) return 0;
  std::size_t length = 0;
  for (const isa::Visit visit : batch_.walk) {
    if (is_entry(visit.leg().steps.front().pc)) break;
    length += visit.leg().words;
  }
  while (length < batch_.records.size() && !is_entry(batch_.records[length].pc)) ++length;
  return length;
}

std::size_t Region::length_inside() {
  const std::size_t most = length_of_first(options_.max_instructions - timed_);
  if (options_.function.empty()) return most;
  if (depth_ == 0) {
    depth_ = 1;
    ++calls_;
  }
  std::size_t length = 0;
  while (length < most && depth_ > 0) {
    // Only the last step of a leg can be a jump.
    const isa::Leg* leg = batch_.walk.empty() ? nullptr : &isa::Visit{&batch_.walk.words[length]}.leg();
    const isa::Instruction& instruction =
        leg != nullptr ? leg->steps.back().instruction : batch_.records[length].instruction;
    if (instruction.kind == isa::Kind::jump) depth_ += change_of_depth(instruction);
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
  if (!timed || !options_.function.empty()) {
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
  if (entry_points_.empty()) fail_for_want_of(options_.function, program_.symbols());
  throw InputError(fmt::format("--function {}: it was never called{}; if it was inlined, mark it noinline",
                               printable(options_.function), options_.skip > 0 ? " after the skipped part" : ""));
}

}  // namespace fpusim::traces
