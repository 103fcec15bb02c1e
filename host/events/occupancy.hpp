// Where an instruction is in each cycle of its life, for pipeline diagrams.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "host/events/events.hpp"
#include "isa/instruction.hpp"

namespace fpusim::host {

enum class Step : std::uint8_t { unpack, align, multiply_add, divide, normalize, round, flag, execute, memory, wait };
inline constexpr std::array<std::string_view, 10> step_names{"unpack", "align", "multiply_add", "divide", "normalize",
                                                             "round",  "flag",  "execute",      "memory", "wait"};

// The steps that share a cycle.
struct Steps {
  Step first;
  Step last;
};

// One entry for each of the issue.latency cycles that follow the cycle of issue.
std::vector<Steps> occupancy(const Design& design, const isa::Instruction& instruction, const Issue& issue);

}  // namespace fpusim::host
