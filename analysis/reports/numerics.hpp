// The numerical profile: which instructions raise which exceptions, meet subnormals, or made the first NaN.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "analysis/reports/names.hpp"
#include "analysis/reports/sites.hpp"
#include "isa/fp_survey.hpp"
#include "isa/record.hpp"

namespace fpusim::analysis {

class Numerics {
 public:
  // Inexact results alone take work for every operation, and so may be counted in only so many instructions.
  explicit Numerics(const isa::Architecture& architecture, std::uint64_t inexact_reach = UINT64_MAX)
      : architecture_(architecture), inexact_reach_(inexact_reach) {}

  // What a walk must have.
  static isa::Notes notes();
  void observe(const isa::Batch& batch);

  // Each lists at most `rows` instructions for each event.
  std::string text(const isa::Symbols& symbols, std::size_t rows) const;
  Json json(const isa::Symbols& symbols, std::size_t rows) const;

 private:
  // The five exceptions, in the order of fflags' bits, come first.
  enum Event { inexact = 0, subnormal_operand = exception_names.size(), subnormal_result, nan_made, event_count };
  static constexpr std::array<int, event_count> gravest_first{nan_made,         4, 3, 2, 1, subnormal_operand,
                                                              subnormal_result, 0};

  struct Tally {
    std::uint64_t count = 0;
    std::uint64_t first = 0;  // the number of the instruction

    void add(std::uint64_t number) { first = count++ == 0 ? number : first; }
  };
  using Tallies = std::array<Tally, event_count>;

  // An instruction of a leg that may have an event.
  struct Watched {
    std::size_t step;
    isa::Surveyor surveyor;
    bool is_dynamic;           // in its rounding
    Tally* inexact = nullptr;  // of its site, once that has been inexact
    std::size_t found = 0;     // in the visits being surveyed
  };
  struct Plan {
    std::uint64_t leg_id = 0;
    std::vector<Watched> watched;
  };

  void observe(const isa::Record& record, std::uint64_t number);
  void observe_visits(isa::Visit first, std::size_t count, unsigned frm);
  Plan& plan_for(const isa::Leg& leg);
  bool survey(Watched& watched, isa::Visit first, std::size_t count, unsigned frm) const;
  isa::Record record_of(isa::Visit visit, std::size_t step, unsigned frm) const;

  static std::string_view name_of(int event);
  unsigned events_of(const isa::Record& record) const;  // a bit for each
  std::vector<const SiteTable<Tallies>::Row*> worst(int event, std::size_t rows) const;

  isa::Architecture architecture_;
  std::uint64_t inexact_reach_;
  std::uint64_t count_ = 0;
  std::uint64_t unknown_ = 0;
  Tallies totals_{};
  SiteTable<Tallies> sites_;
  std::optional<isa::Record> first_nan_;
  std::vector<Plan> plans_;  // direct-mapped
};

}  // namespace fpusim::analysis
