// Cycles by function and by instruction. A stall is charged to the instruction that waited, and names its producer.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/reports/sites.hpp"
#include "analysis/reports/totals.hpp"
#include "analysis/reports/waits.hpp"

namespace fpusim::analysis {

class HotSpots final : public WaitObserver {
 public:
  // Both list at most `rows` instructions. The text lists at most `rows` functions; the JSON lists every function, so
  // that their cycles add up to the run's.
  std::string text(const isa::Symbols& symbols, std::size_t rows) const;
  Json json(const isa::Symbols& symbols, std::size_t rows) const;

 private:
  struct Blame {
    host::Cause cause;
    std::optional<Site> producer;
    std::uint64_t cycles;
  };

  struct Counts {
    std::uint64_t executions = 0;
    Cycles cycles;
    std::vector<Blame> blames;  // worst first
  };

  struct Function {
    std::string name;
    std::uint64_t instructions = 0;
    Cycles cycles;
  };

  void on_issue(const Issued& issued, std::span<const Wait> waits) override;
  void on_idle(const host::Stall& stall) override { idle_[stall.cause] += stall.cycles; }

  std::vector<Function> functions(const isa::Symbols& symbols) const;

  SiteTable<Counts> sites_;
  Cycles idle_;
};

}  // namespace fpusim::analysis
