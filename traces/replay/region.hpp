// The part of a run that is timed. The rest is executed and dropped, and the FPU is given its state on each entry.
#pragma once

#include <atomic>
#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "isa/program.hpp"
#include "traces/replay/function_names.hpp"
#include "traces/replay/replay.hpp"

namespace fpusim::traces {

struct RegionOptions {
  std::uint64_t skip = 0;                                                      // instructions, before all else
  std::uint64_t max_instructions = std::numeric_limits<std::uint64_t>::max();  // of those that are timed
  // If set, only calls of this function are timed, with all that they call. See find_functions().
  std::string function{};
  const std::atomic<bool>* stop = nullptr;  // set by a signal handler, it ends the run after the current batch
  bool marked = false;  // in place of a function: only what lies between the program's markers, with the markers

  bool has_entries() const { return marked || !function.empty(); }
};

class Region final : public isa::Source {
 public:
  enum class Ending : std::uint8_t { not_yet, program_ended, limit_reached, stopped };

  // Throws InputError if the program has no such function, and so does next() if the program exits, or the log ends,
  // without having reached the region.
  Region(isa::Program& program, RegionOptions options);

  // As that of the program. After a walk, a batch's `state` only marks an entry: its registers mean nothing.
  void translate(const isa::Translation& translation);

  isa::Batch next(std::uint64_t cycle) override;

  Ending ending() const { return ending_; }
  std::uint64_t timed() const { return timed_; }      // instructions given out so far
  std::uint64_t skipped() const { return skipped_; }  // instructions executed but not timed
  std::uint64_t calls() const { return calls_; }      // entries into the function or a marked part, from outside
  // Whether the program has read the cycles of timed instructions, so that its course may depend on the design.
  bool has_told_cycles() const { return has_told_cycles_; }

 private:
  bool fetch();
  void find_function();
  void follow_thread();
  bool is_entry(std::uint64_t pc, const isa::Instruction& instruction) const;
  // These lengths are of what is left of the batch: in records, or in the words of a walk.
  std::size_t length_of_first(std::uint64_t instructions) const;
  std::size_t length_outside();
  std::size_t length_inside();
  isa::Batch take(std::size_t length, bool timed);
  void complain_if_unreached() const;

  isa::Program& program_;
  Replay* replay_;
  RegionOptions options_;
  Functions functions_;
  std::size_t symbols_searched_ = 0;

  isa::Batch batch_;    // what is left of the program's last one
  isa::FpState state_;  // before the first record of batch_, for as long as an entry may need it
  isa::FpState given_;  // to the FPU at the last entry
  bool fpu_is_behind_ = false;
  bool cycle_is_known_ = true;  // the next call's `cycle` means something
  bool has_told_cycles_ = false;
  std::uint64_t cycle_ = 0;
  std::int64_t depth_ = 0;  // of calls, counting that of the function itself; or of nested markers
  int thread_ = 0;
  std::map<int, std::int64_t> other_depths_;  // of the threads that lost their turn inside the function

  Ending ending_ = Ending::not_yet;
  std::uint64_t skipped_ = 0;
  std::uint64_t timed_ = 0;
  std::uint64_t calls_ = 0;
};

}  // namespace fpusim::traces
