// What a run counted for one instruction of its program. Source lines and loops are totals of these.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/reports/sites.hpp"
#include "analysis/reports/totals.hpp"

namespace fpusim::analysis {

struct Executed {
  Site site;
  std::uint64_t executions = 0;
  Cycles cycles;
  pipeline::Unit unit = pipeline::Unit::none;
  // Both are summed over the executions, since operands and caches can change them.
  std::uint64_t latency = 0;
  std::uint64_t busy_cycles = 0;

  // A multiply-add counts as two operations; an add, a multiply, a divide and a square root as one.
  std::uint64_t flop() const {
    const isa::Kind kind = site.instruction.kind;
    if (kind < isa::Kind::fp_add || kind > isa::Kind::fp_square_root) return 0;
    return kind == isa::Kind::fp_multiply_add ? 2 * executions : executions;
  }
};

// In order of address.
using Profile = std::vector<Executed>;

struct HotLine {
  std::string name;                      // "nbody.c:42"
  std::vector<std::uint64_t> addresses;  // of its instructions, in order
  std::uint64_t cycles = 0;
};

}  // namespace fpusim::analysis
