// Executes a program a batch at a time: handlers run the common instructions, and Hart the others and traps.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>

#include "isa/hart/blocks.hpp"
#include "isa/hart/control_registers.hpp"
#include "isa/hart/core.hpp"
#include "isa/hart/debugger.hpp"
#include "isa/program.hpp"
#include "isa/translate/translator.hpp"
#include "isa/zcmp.hpp"

namespace fpusim::isa {

// What lies outside a hart. It touches the host only before the first instruction of a batch, and may end the program.
class Environment {
 public:
  virtual ~Environment() = default;

  // Whether it answers ecall and lets a trap end the program. If not, both go to the program's own handler.
  virtual bool is_kernel() const = 0;
  // Core::pc is past the ecall.
  virtual Outcome system_call() { return {}; }
  // Whether the program has a handler for the trap, which interrupt() will then start.
  virtual bool catches(const Trap& /*trap*/) { return false; }
  // See Hart::interrupt_after().
  virtual Outcome interrupt() { return {}; }
  virtual Outcome before_batch() { return {}; }
};

class Hart {
 public:
  // Starts in machine mode with the FPU off, as after a reset. The symbols are for messages.
  Hart(const Architecture& architecture, const Symbols& symbols);

  // For a loader, and the environment.
  Core& core() { return core_; }
  Clocks& clocks() { return clocks_; }
  const Symbols& symbols() const { return symbols_; }
  // Has Environment::interrupt() called once, when this many more instructions have retired and the last of them was a
  // taken jump or the Hart's own. That place depends on the program alone, not on how it is run. The environment acts
  // only at such places, so 0 means at once.
  void interrupt_after(std::uint64_t instructions) { alarm_ = std::min(alarm_, clocks_.retired + instructions); }
  // For an environment that has changed the pc or registers, as no record shows. The batch ends, and the next one
  // gives the FPU its state anew.
  void change_context();
  // User mode, with the FPU on, the counters readable and the cache-block instructions allowed.
  void enter_user_mode();
  struct Repetition {
    std::vector<AddressRange> lists;  // each in turn
    std::uint64_t iterations = 1;
    bool as_written = false;
    bool loops_for_ever = false;  // if a list is a loop
  };
  // Starts at the first list.
  void repeat(Repetition repetition);
  // Without one, a semihosting call is an ordinary ebreak.
  void attach(Debugger& debugger) { debugger_ = &debugger; }
  // The last fault that went to the program's own handler while a debugger was attached, or nothing.
  const std::string& last_fault() const { return last_fault_; }

  // See Program.
  void translate(const Translation& translation);
  void limit_walks(std::uint64_t instructions) { walk_limit_ = instructions; }
  void begin_legs_at(const std::vector<std::uint64_t>& addresses);

  // As Source::next.
  Batch next(std::uint64_t cycle, Environment& environment);
  const Outcome& outcome() const { return outcome_; }

 private:
  // A batch ends at the first jump after this many records. The records, with their steps and timing data, then
  // fit in a first-level cache of 32 KiB.
  static constexpr std::size_t batch_size = 128;
  static constexpr std::size_t longest_run = Blocks::longest + Parts::most;  // of records, once a batch has that many

  static constexpr std::uint64_t no_alarm = ~std::uint64_t{0};

  bool begin_next_list();
  const FpState* fp_state();
  bool asks_for_cycle(const Step* step, const Environment& environment);
  bool must_start_batch(const Step& step, const Environment& environment);
  bool is_full(const Record* end, const Environment& environment) const;
  bool calls_debugger(const Step& step);
  Record* drop_spin(Record* first, Record* end);
  Walk run_translated();
  Record* interpret(const Step* step, Record* record, Environment& environment);
  Record* execute(const Step* step, Record* record, Environment& environment);
  Record* execute_system(const Step* step, Record* record, Environment& environment);
  Record* answer(Outcome outcome, const Step* step, Record* record);                // of a kernel or a debugger
  std::optional<std::uint64_t> read_csr_for(const Instruction& instruction) const;  // nothing if it would trap
  Record* execute_csr(const Step* step, Record* record);
  Record* execute_first_fp(const Step* step, Record* record);
  bool faults_for_ever(const Trap& trap);
  void take_trap(const Trap& trap, Record* record, Environment& environment);

  Core core_;
  Clocks clocks_;
  ControlRegisters control_{core_, clocks_};
  Blocks blocks_{core_};
  std::optional<Translator> translator_;
  std::uint64_t walk_limit_ = UINT64_MAX;
  const Symbols& symbols_;
  std::uint64_t alarm_ = no_alarm;  // in instructions retired
  bool may_interrupt_ = true;
  bool context_changed_ = false;
  bool cycle_is_known_ = true;  // the next batch's `cycle` means something
  FpState fp_state_;
  Debugger* debugger_ = nullptr;
  std::string last_fault_;
  // The last trap that went to a handler, and how often it has come again with no mret between.
  std::uint64_t fault_pc_ = 0;
  std::array<std::uint64_t, register_count> fault_registers_{};
  int fault_repeats_ = 0;
  Repetition repetition_;
  std::size_t next_list_ = 0;
  Outcome ending_;   // known as soon as the last record is made
  Outcome outcome_;  // told only once that record has been taken
  alignas(64) std::array<Record, batch_size + 2 * longest_run + 2> records_;
};

}  // namespace fpusim::isa
