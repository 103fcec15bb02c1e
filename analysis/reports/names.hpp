// What the reports call things.
#pragma once

#include <array>
#include <string_view>

#include "host/events/occupancy.hpp"

namespace fpusim::analysis {

inline constexpr std::array<std::string_view, isa::kind_count> kind_names{
    "alu",       "branch",         "jump",       "load",        "store",
    "atomic",    "multiply",       "divide",     "system",      "read_cycle",
    "fp_load",   "fp_store",       "fp_add",     "fp_multiply", "fp_multiply_add",
    "fp_divide", "fp_square_root", "fp_convert", "fp_misc",     "fp_csr",
    "fp_illegal"};

inline constexpr std::array<std::string_view, host::cause_count> cause_meanings{
    "an instruction issued",
    "refill after a taken branch, jump or trap",
    "an operand is still being loaded",
    "an operand is still in an FPU unit",
    "waiting for an integer multiply or divide",
    "the penalty for a subnormal operand",
    "an older write to the same register",
    "the flags wait for every result",
    "the divider is busy",
    "the unit's issue interval",
    "no write port is free for the result",
    "waiting for the last results",
    "fetching a line of the data cache",
    "the testbench refused a result",
    "the front end is behind",
    "fetching a line of the instruction cache",
    "an older instruction has not committed",
    "the store queue is full",
    "a load waits for an older store"};

// A cycle with no cause for a stall is one of issue.
constexpr std::string_view name_of(host::Cause cause) {
  return cause == host::Cause::none ? "issue" : host::cause_names[static_cast<int>(cause)];
}

// In the order of fflags' bits.
inline constexpr std::array<std::string_view, 5> exception_names{"inexact", "underflow", "overflow", "divide_by_zero",
                                                                 "invalid"};

// One for each host::Step.
inline constexpr std::string_view step_letters = "UAMDNRFXL-";

static_assert(!kind_names.back().empty() && !cause_meanings.back().empty());
static_assert(step_letters.size() == host::step_names.size());

}  // namespace fpusim::analysis
