#include "host/engines/cluster_port.hpp"

namespace fpusim::host {

using pipeline::Hazard;

ClusterPort::Reply ClusterPort::offer(const isa::Record& record, std::uint64_t number, std::uint64_t cycle) {
  if (cycle != cycle_) next_port_ = 0;
  cycle_ = cycle;
  if (next_port_ == ports_) return {Hazard::unit_busy, {}};

  const int port = next_port_;
  const Reply reply = decide(record, number, cycle, port);
  if (reply.hazard == Hazard::none) {
    taken_[taken_count_++ % taken_.size()] = {number, cycle, reply.rule};
    ++next_port_;
  } else if (port == 0 && (reply.hazard == Hazard::subnormal || held_ == number)) {
    // The cluster counts the penalty only while the operation stays at port 0.
    held_ = number;
    ++next_port_;
  }
  return reply;
}

std::optional<std::uint64_t> ClusterPort::holder(const Reply& refusal) const {
  if (refusal.hazard == Hazard::subnormal) return std::nullopt;
  const Taken* found = nullptr;
  const auto free_at = [](const Taken& taken) { return taken.cycle + taken.rule.interval; };
  for (std::uint64_t age = 1; age <= std::min<std::uint64_t>(taken_count_, taken_.size()); ++age) {
    const Taken& taken = taken_[(taken_count_ - age) % taken_.size()];
    if (taken.cycle + pipeline::horizon < cycle_) break;
    if (refusal.hazard == Hazard::write_port) {
      if (taken.cycle + taken.rule.latency == cycle_ + refusal.rule.latency) return taken.number;
    } else if (taken.rule.unit == refusal.rule.unit && free_at(taken) > cycle_) {
      if (found == nullptr || free_at(taken) < free_at(*found)) found = &taken;
    }
  }
  return found != nullptr ? std::optional{found->number} : std::nullopt;
}

void ClusterPort::transfer(Snapshot& snapshot) {
  if (snapshot.cycle(cycle_, 1)) snapshot.value(next_port_);
  if (!snapshot.names_producers()) return;

  std::vector<Taken> holders;  // the youngest first
  for (std::uint64_t age = 1; age <= std::min<std::uint64_t>(taken_count_, taken_.size()); ++age) {
    const Taken& taken = taken_[(taken_count_ - age) % taken_.size()];
    if (taken.cycle + pipeline::horizon < cycle_) break;
    if (taken.cycle + std::max(taken.rule.latency, taken.rule.interval) > snapshot.base) holders.push_back(taken);
  }
  holders.resize(snapshot.fact(holders.size()));
  for (Taken& taken : holders) {
    snapshot.number(taken.number);
    snapshot.any_cycle(taken.cycle);
    snapshot.value(taken.rule.latency);
    snapshot.value(taken.rule.interval);
    snapshot.value(taken.rule.unit);
  }
  taken_count_ = std::min(holders.size(), taken_.size());
  std::reverse_copy(holders.begin(), holders.end(), taken_.begin());
}

void ClusterPort::transfer_penalty(Snapshot& snapshot, std::uint64_t oldest) {
  const bool is_held = snapshot.fact(held_ >= oldest);
  held_ = is_held ? std::optional(oldest + snapshot.fact(held_.value_or(oldest) - oldest)) : std::nullopt;
}

}  // namespace fpusim::host
