// With Zfinx: which operands are the FPU's own earlier results, just as the FPU gave them.
//
// Only such a value can be a late addend. One of another format, or a pair with a half from elsewhere, must pass
// through the host, which boxes it anew.
#pragma once

#include <array>
#include <optional>

#include "host/parts/snapshot.hpp"
#include "isa/zfinx.hpp"

namespace fpusim::host {

class FpForwarding {
 public:
  // By source, the number in the run of the instruction that gives it so.
  using Writers = std::array<std::optional<std::uint64_t>, 3>;

  // For every instruction, in program order.
  Writers pass(const isa::Instruction& instruction, const isa::UpperHalves& halves, std::uint64_t number) {
    Writers writers;
    const std::array sources{instruction.rs1, instruction.rs2, instruction.rs3};
    const bool takes_fp = isa::takes_fp(instruction);
    for (std::size_t i = 0; takes_fp && i < sources.size(); ++i) {
      const Write& write = writes_[sources[i]];
      const bool is_whole = halves.sources[i] == 0 || writes_[halves.sources[i]].number == write.number;
      if (is_whole && write.format == isa::fp_meaning(instruction.op).source_format) writers[i] = write.number;
    }
    writes_[instruction.rd] = {number, isa::gives_fp(instruction) ? std::optional(instruction.format) : std::nullopt};
    writes_[halves.rd] = {number};
    writes_[0] = {};
    return writers;
  }

  // For a host that asks only whether there is a writer. Numbers that no instruction has keep the pairs apart.
  void transfer(Snapshot& snapshot) {
    for (std::size_t even = 0; even < writes_.size(); even += 2) {
      const bool is_pair = snapshot.fact(writes_[even].number == writes_[even + 1].number);
      writes_[even].number = nobody;
      writes_[even + 1].number = nobody - !is_pair;
    }
    for (Write& write : writes_) {
      const bool is_fp = snapshot.fact(write.format.has_value());
      write.format = is_fp ? std::optional(snapshot.fact(write.format.value_or(isa::FpFormat{}))) : std::nullopt;
    }
  }

 private:
  struct Write {
    std::uint64_t number = 0;
    std::optional<isa::FpFormat> format{};  // if the FPU wrote an FP number
  };

  std::array<Write, isa::first_fp_register> writes_{};
};

}  // namespace fpusim::host
