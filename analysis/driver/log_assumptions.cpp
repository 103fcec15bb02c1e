#include "analysis/driver/log_assumptions.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

// A replay gives every such access the address 0. Empty if the design does not look at addresses.
std::string without_addresses(const pipeline::Design& design) {
  const bool has_cache = design.cache.size_kib > 0;
  if (design.host.kind == pipeline::HostKind::simple) {
    return has_cache ? "every access but the first hits in the data cache" : "";
  }
  return fmt::format("no load waits for an older store or takes its data{}",
                     has_cache ? ", and every access goes to one line of the data cache" : "");
}

}  // namespace

std::vector<std::string> log_assumptions(const traces::Replay& replay, const pipeline::Design& design) {
  std::vector<std::string> all = replay.assumptions();
  const traces::Replay::Unknowns unknowns = replay.unknowns();
  const std::string effect = without_addresses(design);
  if (!effect.empty() && !replay.has_values()) {
    all.push_back(fmt::format("The log has no addresses, so {}.", effect));
  } else if (!effect.empty() && unknowns.addresses > 0) {
    all.push_back(fmt::format("Some accesses ({}) have no address in the log. Among those, {}.",
                              with_separators(unknowns.addresses), effect));
  }
  if (design.host.kind == pipeline::HostKind::simple) return all;

  const std::uint64_t slowed = (design.host.multiply_bits_per_cycle != 0 ? unknowns.multiplies : 0) +
                               (design.host.divide_bits_per_cycle != 0 ? unknowns.divides : 0);
  if (slowed > 0) {
    all.push_back(
        fmt::format("Integer multiplies and divides whose operands the log does not show ({}) are timed at "
                    "their longest latency.",
                    with_separators(slowed)));
  }
  return all;
}

}  // namespace fpusim::analysis
