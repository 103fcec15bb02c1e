// Stretches of consecutive instructions, kept whole for pipeline diagrams.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "analysis/reports/waits.hpp"
#include "host/events/novelty.hpp"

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

// Keeps the first execution of each instruction, and its first with each mark and each stall, with what follows them.
// So every row of the hot spots has an execution that shows what it says, however rare that is.
class Firsts final : public WaitObserver {
 public:
  explicit Firsts(const pipeline::Design& design);

  void observe(const host::Events& events) override;
  const std::deque<Passage>& all() const { return passages_; }

 private:
  void on_issue(const Issued& issued, std::span<const Wait> waits) override;
  std::uint64_t next_wanted(std::uint64_t number) const override;

  host::Novelty novelty_;
  std::deque<std::uint64_t> novel_;  // the numbers of such instructions in the present events
  std::uint64_t until_ = 0;          // the number of the first that is not to be kept
  std::deque<Passage> passages_;
};

}  // namespace fpusim::analysis
