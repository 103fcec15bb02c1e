#include "analysis/reports/windows.hpp"

#include <algorithm>
#include <limits>

#include "analysis/reports/life.hpp"

namespace fpusim::analysis {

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

}  // namespace fpusim::analysis
