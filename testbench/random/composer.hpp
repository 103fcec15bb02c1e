// Makes up a random stream, a phase at a time. Each phase has a character: which registers, formats and scenes it uses.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "support/random.hpp"
#include "testbench/random/catalogue.hpp"
#include "testbench/random/machine.hpp"
#include "testbench/random/random_program.hpp"
#include "testbench/random/routine.hpp"

namespace fpusim::testbench {

class Composer {
 public:
  Composer(const isa::Architecture& architecture, std::uint64_t seed, Aim aim);

  // The records of the next phase, which last until the next call. The first reads the cycle count if asked to.
  std::span<isa::Record> next_phase(bool reads_cycle);

  // Jumps to another state between phases, as a run does when it enters a region.
  const isa::FpState& scramble_state();

 private:
  // Register numbers, each in whichever file the instruction means.
  struct Fields {
    int rd;
    std::array<int, 3> sources;
  };
  using Scene = void (Composer::*)();

  void choose_character();
  int choose_register();
  Fields choose_fields();
  std::uint32_t encode(const isa::Row& row, const Fields& fields);
  isa::Instruction decoded(std::uint32_t word) const { return isa::decode(word, architecture_); }
  isa::Record& emit(std::uint32_t word);
  isa::Record& emit(const isa::Row& row, const Fields& fields) { return emit(encode(row, fields)); }
  void load(isa::Register reg, isa::FpFormat format, isa::Value value);
  void load_integer(isa::Register reg, isa::Value value);
  void load_operands(const isa::Instruction& instruction);
  void refresh_operands(const isa::Instruction& instruction);
  void compute_one_of(const Rows& rows);
  isa::Record& write_csr(int number, int value);

  // The scenes.
  void boundary_case();
  void burst();
  void computation();
  void division();
  void integer_result();
  void memory_access();
  void integer_instruction();
  void csr_access();
  void flags_read();
  void illegal_word();
  void unknown_values();

  // A routine, and the pieces that it is laid out from.
  void run_routine();
  void lay(std::uint32_t word, std::function<isa::Value()> data = {});
  void lay_setter(int reg, std::function<isa::Value()> value);
  void lay_function();
  void lay_block(int depth);
  void lay_loop(int depth);
  void lay_skip(int depth);
  void lay_call();
  void lay_computation();
  void lay_integer();
  void lay_fcsr_access();
  void lay_access();
  std::function<std::uint64_t()> choose_addresses(int bytes);
  static std::uint32_t jump_word(int link, int base, bool is_compressed);

  isa::Architecture architecture_;
  Aim aim_;
  Catalogue catalogue_;
  Random random_;
  Machine machine_;
  isa::FpState scrambled_;
  const isa::Row& integer_load_;
  const isa::Row& csr_write_ = row_named("csrrwi");

  // The character of this phase.
  std::vector<Scene> scenes_;
  std::vector<int> registers_;
  const Rows* computations_ = nullptr;
  int chaining_ = 0;  // the percentage of sources that are one of the last results
  std::array<int, 3> last_results_{};
  Routine routine_;
};

}  // namespace fpusim::testbench
