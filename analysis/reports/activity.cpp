#include "analysis/reports/activity.hpp"

#include "isa/zcmp.hpp"
#include "pipeline/design/units.hpp"

namespace fpusim::analysis {
namespace {

// Out of order an instruction issues before it is counted, and behind an FP queue after. If it is farther off than
// this, its unit may be drawn as busy where it was counted.
constexpr std::uint64_t usual_slip = 256;

std::uint64_t longest_interval(const pipeline::Design& design) {
  int longest = pipeline::max_latency;
  for (int index = 0; index < isa::fp_format_count; ++index) {
    const auto format = static_cast<isa::FpFormat>(index);
    if (!has_format(design.architecture, pipeline::Path::divide, format)) continue;
    longest = std::max({longest, divide_latency(design.div, format), root_latency(design.div, format)});
  }
  return longest;
}

bool is_whole_instruction(const isa::Record& record) {
  return !isa::is_part(record.instruction) || isa::counts_for_whole(record.instruction);
}

}  // namespace

Activity::Stretch& Activity::Stretch::operator+=(const Stretch& other) {
  instructions += other.instructions;
  cycles += other.cycles;
  for (int unit = 0; unit < pipeline::unit_count; ++unit) busy[unit] += other.busy[unit];
  return *this;
}

Activity::Activity(const pipeline::Design& design)
    : lead_(design.host.kind == pipeline::HostKind::out_of_order ? usual_slip : 0),
      lag_(longest_interval(design) + (lead_ != 0 || design.in_order.fp_queue != 0 ? usual_slip : 0)) {}

Activity::Stretch& Activity::stretch_at(std::uint64_t cycle) {
  const std::size_t index = cycle >> width_bits_;
  if (index >= stretches_.size()) stretches_.resize(index + 1);
  return stretches_[index];
}

void Activity::spread(std::uint64_t first, std::uint64_t cycles, const auto& counter_in) {
  for (const std::uint64_t end = first + cycles; first < end;) {
    const std::uint64_t until = std::min(end, ((first >> width_bits_) + 1) << width_bits_);
    counter_in(stretch_at(first)) += until - first;
    first = until;
  }
}

void Activity::pass(std::uint64_t cycles, host::Cause cause) {
  while (cycles_ + cycles > most_stretches << width_bits_) {
    std::vector<Stretch> merged((stretches_.size() + 1) / 2);
    for (std::size_t index = 0; index < stretches_.size(); ++index) merged[index / 2] += stretches_[index];
    stretches_ = std::move(merged);
    ++width_bits_;
  }
  spread(cycles_, cycles, [cause](Stretch& stretch) -> std::uint64_t& { return stretch.cycles[cause]; });
  cycles_ += cycles;
  if (cause == host::Cause::back_pressure) frozen_ += cycles;
}

// What is left of the inside of the stretch, if the last cycle counted is there.
host::Leeway Activity::leeway() const {
  const std::uint64_t width = std::uint64_t{1} << width_bits_;
  const std::uint64_t used = ((cycles_ - 1) & (width - 1)) + 1;
  if (used <= lead_ || used + lag_ > width) return {};
  return {UINT64_MAX, width - lag_ - used};
}

bool Activity::is_inside() const {
  return leeway().records != 0;
}

void Activity::observe(const host::Events& events) {
  std::uint64_t cycles = 0;
  for (const host::Issue& issue : events.issues) cycles += issue.slot == 0;
  for (const host::Stall& stall : events.stalls) cycles += stall.cycles;
  is_inside() && cycles* events.repeats <= leeway().cycles ? add_inside(events) : add_in_order(events);
}

void Activity::add_inside(const host::Events& events) {
  Stretch& stretch = stretch_at(cycles_ - 1);
  std::uint64_t issuing = 0;
  for (std::size_t index = 0; index < events.issues.size(); ++index) {
    const host::Issue& issue = events.issues[index];
    issuing += issue.slot == 0;
    if (is_whole_instruction(events.records[index])) stretch.instructions += events.repeats;
    if (issue.unit != pipeline::Unit::none)
      stretch.busy[static_cast<int>(issue.unit)] += events.repeats * issue.interval;
  }
  pass(events.repeats * issuing, host::Cause::none);
  for (const host::Stall& stall : events.stalls) pass(events.repeats * stall.cycles, stall.cause);
}

// Such events are beyond the leeway, and so happened once.
void Activity::add_in_order(const host::Events& events) {
  auto stall = events.stalls.begin();
  for (std::size_t index = 0; index < events.issues.size(); ++index) {
    const host::Issue& issue = events.issues[index];
    for (; stall != events.stalls.end() && stall->instruction == index; ++stall) pass(stall->cycles, stall->cause);
    if (issue.slot == 0) pass(1, host::Cause::none);
    stretch_at(cycles_ - 1).instructions += is_whole_instruction(events.records[index]);
    if (issue.unit == pipeline::Unit::none) continue;
    const auto busy = [&](Stretch& stretch) -> std::uint64_t& { return stretch.busy[static_cast<int>(issue.unit)]; };
    // As add_inside() would, so that it does not matter how the events were cut.
    if (is_inside()) {
      busy(stretch_at(cycles_ - 1)) += issue.interval;
    } else {
      spread(issue.cycle + frozen_, issue.interval, busy);
    }
  }
  for (; stall != events.stalls.end(); ++stall) pass(stall->cycles, stall->cause);
}

// A run that was cut short may have left a unit busy beyond its end.
std::vector<Activity::Stretch> Activity::stretches() const {
  std::vector<Stretch> all = stretches_;
  for (; all.size() > 1 && all.back().cycles.total() == 0; all.pop_back()) all[all.size() - 2] += all.back();
  return all;
}

}  // namespace fpusim::analysis
