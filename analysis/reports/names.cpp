#include "analysis/reports/names.hpp"

#include <fmt/core.h>

#include "pipeline/design/host_keys.hpp"

namespace fpusim::analysis {
namespace {

struct Meaning {
  std::string_view usual;
  std::string_view out_of_order{};  // if it differs: there, the oldest instruction may be executing already
};

constexpr std::array<Meaning, host::cause_count> cause_meanings{{
    {"an instruction issued", "an instruction committed"},
    {"refill after a misprediction or a trap"},
    {"an operand is still being loaded", "the oldest instruction waits for a load"},
    {"an operand is still in an FPU unit", "the oldest instruction waits for an FPU result"},
    {"waiting for an integer multiply or divide", "the oldest instruction waits for an integer result"},
    {"the penalty for a subnormal operand"},
    {"an older write to the same register"},
    {"the flags wait for every result", "an access to fcsr empties the pipeline"},
    {"the divider is busy"},
    {"the unit's issue interval", "a unit or a pipe is taken"},
    {"no write port is free for the result"},
    {"waiting for the last results"},
    {"fetching a line of the data cache"},
    {"the testbench refused a result"},
    {"the front end is behind"},
    {"fetching a line of the instruction cache"},
    {"an older instruction has not committed", "a queue or the reorder buffer was full, or no register free"},
    {"the store queue is full"},
    {"a load waits for an older store", "a load waits for an older store, or runs again"},
}};
static_assert(!cause_meanings.back().usual.empty());

}  // namespace

std::string_view meaning_of(host::Cause cause, pipeline::HostKind host) {
  if (cause == host::Cause::branch && host == pipeline::HostKind::simple) {
    return "refill after a taken branch, jump or trap";
  }
  const auto& [usual, out_of_order] = cause_meanings[static_cast<int>(cause)];
  return host == pipeline::HostKind::out_of_order && !out_of_order.empty() ? out_of_order : usual;
}

std::string host_name(pipeline::HostKind host) {
  return fmt::format("{} host", pipeline::name_of(host));
}

std::string titled(std::string_view title, pipeline::HostKind host) {
  return host == pipeline::HostKind::simple ? std::string{title} : fmt::format("{} ({})", title, host_name(host));
}

}  // namespace fpusim::analysis
