#include "analysis/totals.hpp"

#include <numeric>

namespace fpusim::analysis {

Cycles& Cycles::operator+=(const Cycles& other) {
  for (int cause = 0; cause < pipeline::cause_count; ++cause) by_cause[cause] += other.by_cause[cause];
  return *this;
}

std::uint64_t Cycles::total() const {
  return std::accumulate(by_cause.begin(), by_cause.end(), std::uint64_t{0});
}

UnitUse& UnitUse::operator+=(const UnitUse& other) {
  instructions += other.instructions;
  busy_cycles += other.busy_cycles;
  return *this;
}

void Totals::observe(const pipeline::Events& events) {
  std::uint64_t in_second_lane = 0;
  const isa::Record* record = events.records.data();
  for (const pipeline::Issue& issue : events.issues) {
    uses_[static_cast<int>(record++->instruction.kind)][static_cast<int>(issue.unit)] += {1, issue.interval};
    in_second_lane += issue.lane;
  }
  cycles_[pipeline::Cause::none] += events.issues.size() - in_second_lane;
  for (const pipeline::Stall& stall : events.stalls) cycles_[stall.cause] += stall.cycles;
}

Totals& Totals::operator+=(const Totals& other) {
  cycles_ += other.cycles_;
  for (int kind = 0; kind < isa::kind_count; ++kind) {
    for (int unit = 0; unit <= pipeline::unit_count; ++unit) uses_[kind][unit] += other.uses_[kind][unit];
  }
  return *this;
}

std::uint64_t Totals::instructions(isa::Kind kind) const {
  std::uint64_t sum = 0;
  for (const UnitUse& use : uses_[static_cast<int>(kind)]) sum += use.instructions;
  return sum;
}

std::uint64_t Totals::instructions() const {
  std::uint64_t sum = 0;
  for (int kind = 0; kind < isa::kind_count; ++kind) sum += instructions(isa::Kind(kind));
  return sum;
}

std::uint64_t Totals::fp_instructions() const {
  std::uint64_t sum = 0;
  for (int kind = 0; kind < isa::kind_count; ++kind) {
    if (isa::goes_to_fpu(isa::Kind(kind))) sum += instructions(isa::Kind(kind));
  }
  return sum;
}

UnitUse Totals::use(pipeline::Unit unit) const {
  UnitUse sum;
  for (const auto& by_unit : uses_) sum += by_unit[static_cast<int>(unit)];
  return sum;
}

}  // namespace fpusim::analysis
