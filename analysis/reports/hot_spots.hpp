// Cycles by function and by instruction. A stall is charged to the instruction that waited, and names its producer.
// Also the instructions that are mispredicted, and those that miss a cache.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/profile/executed.hpp"
#include "analysis/reports/names.hpp"
#include "analysis/reports/sites.hpp"
#include "analysis/reports/totals.hpp"
#include "analysis/reports/waits.hpp"

namespace fpusim::analysis {

class HotSpots final : public WaitObserver {
 public:
  explicit HotSpots(pipeline::HostKind host) : host_(host) {}

  host::Leeway leeway() const override { return host::Leeway::unlimited(); }

  // Both list at most `rows` instructions. The text lists at most `rows` functions; the JSON lists every function, so
  // that their cycles add up to the run's.
  std::string text(const isa::Symbols& symbols, std::size_t rows) const;
  // `as_text_too` adds the instructions that the text would list, which are those that stall most.
  Json json(const isa::Symbols& symbols, std::size_t rows, bool as_text_too = false) const;
  Profile profile() const;

 private:
  struct Blame {
    host::Cause cause;
    std::optional<Site> producer;
    std::uint64_t cycles;

    // Ties do not go by which came first, since events are told in any order.
    auto rank() const {
      const Site site = producer.value_or(Site{});
      return std::tuple(~cycles, cause, site.pc, site.instruction.word);
    }
  };

  struct Counts {
    std::uint64_t executions = 0;
    Cycles cycles;
    std::vector<Blame> blames;                              // worst first
    std::array<std::uint64_t, mark_names.size()> marked{};  // executions, by bit of host::Marks
    pipeline::Unit unit = pipeline::Unit::none;
    std::uint64_t latency = 0;  // as in Executed
    std::uint64_t busy_cycles = 0;
  };

  struct Function {
    std::string name;
    std::uint64_t instructions = 0;
    Cycles cycles;
    std::string symbol{};  // the name before demangling
  };

  void on_events(std::uint64_t number, const host::Events& events) override;
  void on_issue(const Issued& issued, std::span<const Wait> waits) override;
  void on_idle(const host::Stall& stall) override { idle_[stall.cause] += stall.cycles; }

  std::vector<Function> functions(const isa::Symbols& symbols) const;
  std::vector<const SiteTable<Counts>::Row*> most_marked(std::size_t bit, std::size_t rows) const;
  std::string marks_text(const isa::Symbols& symbols, std::size_t rows) const;
  Json marks_json(const isa::Symbols& symbols, std::size_t rows) const;

  // As far back as a stall can name its producer.
  static constexpr std::size_t reach = std::size_t{UINT16_MAX} + 1;

  pipeline::HostKind host_;
  std::uint64_t repeats_ = 1;         // of the present events
  std::vector<Site> history_{reach};  // a ring, by number
  SiteTable<Counts> sites_;
  Cycles idle_;
};

}  // namespace fpusim::analysis
