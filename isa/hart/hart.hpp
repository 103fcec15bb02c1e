// Executes a program a batch at a time: handlers run the common instructions, and Hart the others and traps.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "isa/hart/blocks.hpp"
#include "isa/hart/control_registers.hpp"
#include "isa/hart/core.hpp"
#include "isa/program.hpp"

namespace fpusim::isa {

// What lies outside a hart. It acts only before the first instruction of a batch, and may end the program.
class Environment {
 public:
  virtual ~Environment() = default;

  // Whether it answers ecall and lets a trap end the program. If not, both go to the program's own handler.
  virtual bool is_kernel() const = 0;
  virtual Outcome system_call() { return {}; }
  virtual Outcome before_batch() { return {}; }
};

class Hart {
 public:
  // Starts in machine mode with the FPU off, as after a reset. The symbols are for messages.
  Hart(const Architecture& architecture, const Symbols& symbols);

  // For a loader, and the environment.
  Core& core() { return core_; }
  Clocks& clocks() { return clocks_; }
  // User mode, with the FPU on and the counters readable.
  void enter_user_mode();
  void repeat(AddressRange list, std::uint64_t iterations);

  // As Source::next.
  Batch next(std::uint64_t cycle, Environment& environment);
  const Outcome& outcome() const { return outcome_; }

 private:
  // A batch ends at the first jump after this many records. The records, with their steps and timing data, then
  // fit in a first-level cache of 32 KiB.
  static constexpr std::size_t batch_size = 128;

  bool must_start_batch(const Step& step, const Environment& environment) const;
  Record* execute(const Step* step, Record* record, Environment& environment);
  Record* execute_system(const Step* step, Record* record, Environment& environment);
  std::optional<std::uint64_t> read_csr_for(const Instruction& instruction) const;  // nothing if it would trap
  Record* execute_csr(const Step* step, Record* record);
  Record* execute_first_fp(const Step* step, Record* record);
  void take_trap(const Trap& trap, Record* record, const Environment& environment);

  Core core_;
  Clocks clocks_;
  ControlRegisters control_{core_, clocks_};
  Blocks blocks_{core_};
  const Symbols& symbols_;
  Outcome ending_;   // known as soon as the last record is made
  Outcome outcome_;  // told only once that record has been taken
  alignas(64) std::array<Record, batch_size + Blocks::longest + 2> records_;
};

}  // namespace fpusim::isa
