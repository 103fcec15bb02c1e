// What an instruction does in each cycle of its life, as every pipeline diagram draws it.
#pragma once

#include <string>
#include <vector>

#include "analysis/reports/waits.hpp"

namespace fpusim::analysis {

// The letters of the phases outside a unit. Those within one are step_letters, in lower case if steps share a cycle.
namespace phase {
inline constexpr char fetch = '=';
inline constexpr char queued = ':';   // waits for its issue, in a cycle that is not counted as its stall
inline constexpr char stalled = '.';  // waits for its issue, in a cycle that is
inline constexpr char issue = 'I';
inline constexpr char finished = '_';  // waits for its commit
inline constexpr char commit = 'C';
}  // namespace phase

struct Phase {
  char letter;
  std::uint64_t cycles;
};

struct Life {
  std::uint64_t first;
  std::uint64_t end = first;  // the cycle after the last
  std::vector<Phase> phases{};
};

// The simple host has no stages but issue, so its instructions are drawn from their first stall to their result.
inline bool is_drawn_from_fetch(const pipeline::Design& design) {
  return design.host.kind != pipeline::HostKind::simple;
}

Life life_of(const pipeline::Design& design, const Issued& issued, std::span<const Wait> waits);

// "fp_dependency 5 on #12, write_port 1 on #11"
std::string describe(std::span<const Wait> waits);
// "[mispredicted] [icache_miss]". Empty on the simple host, where a miss is a stall of the access itself.
std::string describe_marks(const Issued& issued);

}  // namespace fpusim::analysis
