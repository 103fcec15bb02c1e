// A ranking as the tables that people read. The terminal and the page show the same cells.
#pragma once

#include "analysis/sweep/ranking.hpp"

namespace fpusim::analysis::sweep {

using Cells = std::vector<std::string>;

// Of the designs: the rank, the varied keys, the host if only the presets tell it, then the figures.
class Columns {
 public:
  Columns(const Plan& plan, const Ranking& ranking);

  Cells headings() const;
  Cells cells(const Standing& standing) const;

 private:
  const Plan& plan_;
  bool has_one_program_;
  bool names_hosts_;
  std::vector<std::pair<std::string_view, std::string_view>> rates_;  // a counter and its heading
};

Cells effect_headings(const Plan& plan);
Cells effect_cells(const Plan& plan, const Effect& effect);

// "simple and in_order hosts"
std::string hosts_among(const std::vector<Point>& points);

// What the speed-ups are, and the ranking's notes.
std::vector<std::string> explain(const Plan& plan, const Ranking& ranking);

// The best few designs, the keys' effects, and what went wrong.
std::string to_text(const Plan& plan, const std::vector<Point>& points, const Ranking& ranking);

}  // namespace fpusim::analysis::sweep
