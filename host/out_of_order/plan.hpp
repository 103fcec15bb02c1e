// How an instruction passes the machine, as far as the instruction and the design alone decide that.
#pragma once

#include <cstring>
#include <vector>

#include "host/events/events.hpp"
#include "host/out_of_order/room.hpp"
#include "isa/zfinx.hpp"
#include "pipeline/timing/rules.hpp"

namespace fpusim::host {

using pipeline::Work;

// Cycles from the issue of a load or a store to the end of its pipeline, and so of its checks.
constexpr int access_depth(const pipeline::Host& host) {
  return std::max(host.load_latency, host.fp_load_latency);
}

// Between the oldest instruction that has not committed and the next to be fetched. The sizes must be filled in.
constexpr std::size_t most_in_flight(const pipeline::OutOfOrder& core) {
  return core.reorder_buffer * core.instructions_per_entry + core.dispatch_width;
}

struct Plan {
  Room registers;  // that its result takes

  // Its micro-ops: none if it runs alone, and two if it is a split conversion.
  std::uint8_t steps = 0;
  std::array<Work, 2> works{};
  bool shares_entry = false;  // of the reorder buffer, with its like
  bool is_access = false;     // a load or a store
  bool resolves = false;      // a branch from which the predictor learns only when it issues
  bool may_loop = false;      // a branch or a jump backwards
  bool enters_cluster = false;
  bool depends_on_operands = false;  // in the FPU

  // x0 stands for a register that it does not have.
  isa::Register rd = 0;
  std::array<isa::Register, 3> operands{};
  isa::Register late_data = 0;  // rs2 in place of an operand, for a store that does not wait for it
  isa::Register copied = 0;     // by a move that its readers may bypass
  isa::UpperHalves halves;

  std::uint8_t read_delay = 0;      // of its result, without a bypass
  std::uint8_t least_latency = 1;   // from its issue to its completion, for the length of its pipeline alone
  std::uint8_t crossing_delay = 0;  // of its operands, from the integer registers to the FPU
  std::uint8_t load_bytes = 0;
  std::uint16_t load_latency = 0;

  constexpr bool runs_alone() const { return steps == 0; }
};

// The plans of the instructions that have run lately.
class Plans {
 public:
  explicit Plans(const pipeline::Design& design)
      : design_(design), rules_(design), known_(1 << index_bits, {{}, work_out({})}) {}

  // It holds until the next call.
  const Plan& of(const isa::Instruction& instruction) {
    static_assert(std::has_unique_object_representations_v<isa::Instruction>);
    Known& known = known_[instruction.word * 0x9e37'79b1U >> (32 - index_bits)];
    if (std::memcmp(&known.instruction, &instruction, sizeof known.instruction) != 0) [[unlikely]] {
      known = {instruction, work_out(instruction)};
    }
    return known.plan;
  }

 private:
  static constexpr int index_bits = 11;

  struct Known {
    isa::Instruction instruction;
    Plan plan;
  };

  [[gnu::noinline]] Plan work_out(const isa::Instruction& instruction) const;

  pipeline::Design design_;
  pipeline::Rules rules_;
  std::vector<Known> known_;
};

}  // namespace fpusim::host
