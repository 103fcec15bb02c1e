// Stretches of consecutive instructions, kept whole for pipeline diagrams.
#pragma once

#include <optional>
#include <vector>

#include "analysis/reports/waits.hpp"

namespace fpusim::analysis {

struct Passage {
  Issued issued;
  std::vector<Wait> waits;
};

using Window = std::vector<Passage>;

// Keeps the one window that begins at `start`. With no start, keeps up to `most`, spread evenly over the run: whenever
// there would be more, every other one is dropped.
class Windows final : public WaitObserver {
 public:
  Windows(const pipeline::Design& design, std::optional<std::uint64_t> start, std::uint64_t length, std::size_t most);

  const std::vector<Window>& all() const { return windows_; }
  // The first of the windows with the most FP instructions. Null if the run ended before any window began.
  const Window* busiest() const;

 private:
  void on_issue(const Issued& issued, std::span<const Wait> waits) override;
  std::uint64_t next_wanted(std::uint64_t number) const override;

  std::optional<std::uint64_t> start_;
  std::uint64_t length_;
  std::size_t most_;
  std::uint64_t spacing_;
  std::vector<Window> windows_;
};

}  // namespace fpusim::analysis
