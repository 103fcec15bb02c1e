// What the reports call things.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "host/events/occupancy.hpp"

namespace fpusim::analysis {

inline constexpr std::array<std::string_view, isa::kind_count> kind_names{
    "alu",       "branch",         "jump",       "load",        "store",
    "atomic",    "multiply",       "divide",     "system",      "read_cycle",
    "fp_load",   "fp_store",       "fp_add",     "fp_multiply", "fp_multiply_add",
    "fp_divide", "fp_square_root", "fp_convert", "fp_misc",     "fp_csr",
    "fp_illegal"};

// The point of the pipeline at which a host's cycles are counted, which is also the name of a cycle with no stall.
constexpr std::string_view counting_point(pipeline::HostKind host) {
  return host == pipeline::HostKind::out_of_order ? "commit" : "issue";
}

// Of a stall.
constexpr std::string_view name_of(host::Cause cause) {
  return host::cause_names[static_cast<int>(cause)];
}

// What a cycle that is counted under the cause was spent on.
std::string_view meaning_of(host::Cause cause, pipeline::HostKind host);

// "in_order host"
std::string host_name(pipeline::HostKind host);
// The title of a report that may be read apart from the run's heading. Without a host, it means the simple one.
std::string titled(std::string_view title, pipeline::HostKind host);

// In the order of the bits of host::Marks.
inline constexpr std::array<std::string_view, 4> mark_names{"mispredicted", "icache_miss", "dcache_miss", "forwarded"};

// In the order of fflags' bits.
inline constexpr std::array<std::string_view, 5> exception_names{"inexact", "underflow", "overflow", "divide_by_zero",
                                                                 "invalid"};

// One for each host::Step.
inline constexpr std::string_view step_letters = "UAMDNRFXL-";

static_assert(!kind_names.back().empty());
static_assert(step_letters.size() == host::step_names.size());

}  // namespace fpusim::analysis
