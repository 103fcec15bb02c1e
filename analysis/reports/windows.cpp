#include "analysis/reports/windows.hpp"

#include <algorithm>
#include <limits>

#include "analysis/reports/life.hpp"

namespace fpusim::analysis {
namespace {

constexpr std::uint64_t firsts_length = 64;  // enough for most loops to come round again
// Beyond the one, a first is kept without what follows it; beyond the other, not at all.
constexpr std::size_t many_firsts = 50'000;
constexpr std::size_t most_firsts = 150'000;

}  // namespace

Windows::Windows(const pipeline::Design& design, std::optional<std::uint64_t> start, std::uint64_t length,
                 std::size_t most)
    : WaitObserver(is_drawn_from_fetch(design)),
      start_(start),
      length_(length),
      most_(most + most % 2),
      spacing_(length) {}

std::uint64_t Windows::next_wanted(std::uint64_t number) const {
  if (!windows_.empty() && windows_.back().size() < length_) return number;
  if (start_) return windows_.empty() ? *start_ : std::numeric_limits<std::uint64_t>::max();
  return windows_.size() * spacing_;
}

void Windows::on_issue(const Issued& issued, std::span<const Wait> waits) {
  if (issued.number != next_wanted(issued.number)) return;
  if (windows_.empty() || windows_.back().size() == length_) {
    if (windows_.size() == most_) {
      for (std::size_t kept = 1; kept < most_ / 2; ++kept) windows_[kept] = std::move(windows_[2 * kept]);
      windows_.resize(most_ / 2);
      spacing_ *= 2;
    }
    windows_.emplace_back();
  }
  windows_.back().push_back({issued, {waits.begin(), waits.end()}});
}

const Window* Windows::busiest() const {
  const auto busiest = std::ranges::max_element(windows_, {}, [](const Window& window) {
    return std::ranges::count_if(
        window, [](const Passage& passage) { return isa::goes_to_fpu(passage.issued.instruction.kind); });
  });
  return busiest == windows_.end() ? nullptr : &*busiest;
}

Firsts::Firsts(const pipeline::Design& design) : WaitObserver(is_drawn_from_fetch(design)) {}

void Firsts::observe(const host::Events& events) {
  if (passages_.size() < most_firsts) {
    novelty_.note(events, [&](std::size_t index) { novel_.push_back(next_number() + index); });
  }
  WaitObserver::observe(events);
}

std::uint64_t Firsts::next_wanted(std::uint64_t number) const {
  if (number < until_) return number;
  return novel_.empty() ? std::numeric_limits<std::uint64_t>::max() : novel_.front();
}

void Firsts::on_issue(const Issued& issued, std::span<const Wait> waits) {
  if (!novel_.empty() && novel_.front() == issued.number) {
    novel_.pop_front();
    until_ = issued.number + (passages_.size() < many_firsts ? firsts_length : 1);
  }
  if (issued.number < until_ && passages_.size() < most_firsts) {
    passages_.push_back({issued, {waits.begin(), waits.end()}});
  }
}

}  // namespace fpusim::analysis
