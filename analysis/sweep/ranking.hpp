// Designs in order of merit over several programs, and what each varied key is worth.
#pragma once

#include <array>

#include "analysis/sweep/sweep.hpp"
#include "host/events/events.hpp"

namespace fpusim::analysis::sweep {

// One design's results. Each mean is geometric, and weighted by the programs' weights.
struct Standing {
  std::size_t design = 0;              // its place among the candidates
  std::vector<const Point*> points{};  // one for each program of the ranking
  std::size_t rank = 0;                // one more than the number of better designs, so that ties share it
  double speedup = 1;                  // the mean of the baseline's cycles over its own
  double time_speedup = 1;             // likewise in time; without synthesis, the same
  double cpi = 0;                      // the mean
  // That mean, split by each cause's average share of the cycles. The first part is the cycles with no stall.
  std::array<double, host::cause_count> cpi_stack{};
  bool on_front = false;  // no other design is as small and as quick, and better in one

  const Point& any() const { return *points.front(); }  // for what does not depend on the program
  const Candidate& candidate() const { return *any().candidate; }
};

struct Ranking {
  std::vector<const Workload*> programs;  // those that any design ran
  std::vector<Standing> designs;          // those that ran them all, the quickest first
  Standing baseline;                      // one of those, if there are any
  std::vector<std::string> notes;         // on what had to be left out, a sentence each
};

// `points` are those of the whole sweep. The ranking is over all programs, or else over the one at that place.
Ranking rank_designs(const Plan& plan, const std::vector<Point>& points, std::optional<std::size_t> only = {});

// Of giving a key one value in place of the baseline's, over the pairs of ranked designs that differ in nothing else.
struct Effect {
  std::string key;
  std::string from;
  std::string to;
  std::size_t pairs = 0;
  // Geometric means of the pairs' ratios.
  double speedup = 1;
  double time_speedup = 1;
  double area = 1;  // with synthesis
  // The range of the speed-up in cycles, which is wide if the key's worth depends on the others.
  double least = 0;
  double most = 0;
};

std::vector<Effect> effects_of(const Plan& plan, const Ranking& ranking);

}  // namespace fpusim::analysis::sweep
