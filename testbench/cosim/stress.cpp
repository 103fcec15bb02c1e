#include "testbench/cosim/stress.hpp"

namespace fpusim::testbench {

Stressor::Stressor(const pipeline::Design& design, const Stress& stress)
    : stress_(stress),
      issue_width_(design.slots()),
      xlen_(design.architecture.xlen),
      flen_(design.architecture.flen()),
      random_(stress.seed) {}

bool Stressor::takes_load(const pipeline::LoadData& load, std::uint64_t number) {
  if (number < stress_.late_loads_from) return false;
  late_loads_.add(load);
  return true;
}

void Stressor::disturb(host::CoreOutputs& outputs, std::span<const isa::Record> offered) {
  for (int slot = 0; slot < issue_width_; ++slot) {
    pipeline::IssueRequest& request = outputs.issue[slot];
    const pipeline::IssueRequest junk = junk_request();
    if (!request.valid) {
      request = junk;
    } else if (slot < std::ssize(offered)) {
      // An integer operand that the instruction does not have is idle too.
      const isa::Instruction& instruction = offered[slot].instruction;
      if (isa::is_fp(instruction.rs1)) request.rs1 = junk.rs1;
      if (instruction.rs2 == 0 || isa::is_fp(instruction.rs2)) request.rs2 = junk.rs2;
    }
  }
  outputs.load = disturbed(outputs.load);
  outputs.result_ready = accepts_results();
}

void Stressor::disturb_frozen(host::CoreOutputs& outputs) {
  // Some hosts freeze with the FPU, and so repeat their load data.
  if (!random_.one_in(3)) outputs.load = disturbed({});
  outputs.result_ready = accepts_results();
}

pipeline::IssueRequest Stressor::junk_request() {
  pipeline::IssueRequest junk{false, random_.one_in(2), static_cast<std::uint32_t>(random_.next()),
                              static_cast<std::uint64_t>(random_.bits(xlen_)),
                              static_cast<std::uint64_t>(random_.bits(xlen_))};
  // A word with the opcode OP-FP is the more likely to start something in a faulty FPU.
  if (random_.one_in(2)) junk.instruction = (junk.instruction & 0x1bffffff & ~0x7fU) | 0x53;
  return junk;
}

// Gives the core's own load, or else a late one or none, with junk in every bit that carries no data.
pipeline::LoadData Stressor::disturbed(pipeline::LoadData load) {
  const isa::Value junk = random_.bits(flen_);
  const bool is_on_time = load.valid;
  if (!is_on_time) load = late_loads_.draw(random_).value_or(load);
  must_not_freeze_ = is_on_time || (load.valid && !stress_.loads_in_freezes);
  if (!load.valid) return {false, static_cast<std::uint8_t>(junk & 31), static_cast<std::uint8_t>(junk >> 5 & 7), junk};
  load.value |= junk & ~isa::low_ones(isa::info(static_cast<isa::FpFormat>(load.format)).width());
  return load;
}

bool Stressor::accepts_results() {
  if (random_.one_in(500)) refusal_percent_ = random_.pick({0, 0, 5, 30, 80});
  return must_not_freeze_ || !random_.percent(refusal_percent_);
}

}  // namespace fpusim::testbench
