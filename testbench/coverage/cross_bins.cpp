#include "testbench/coverage/cross_bins.hpp"

namespace fpusim::testbench {

using exact::Cell;
using exact::Cross;

namespace {

bool has_columns(const Cross& cross) {
  return !cross.rules().column_label.empty();
}

Point point_of(const Cross& cross, const Cell& cell) {
  return has_columns(cross) ? Point{cell.row, cell.column, cell.variant} : Point{cell.row, cell.variant};
}

Verdict judge_cell(const Cross& cross, const Point& at) {
  const std::optional<int> index =
      cross.index_of(has_columns(cross) ? Cell{at[0], at[1], at[2]} : Cell{at[0], 0, at[1]});
  if (!index) return no_bin;
  switch (cross.reach(*index)) {
    case Cross::Reach::reachable: return reachable;
    case Cross::Reach::impossible: return "no significands give that deciding bit, with exponents in range";
    default: return undecided;
  }
}

}  // namespace

CrossBins::CrossBins(Bins& bins, const ieee754::Operation& operation) : bins_(bins) {
  for (const Cross& cross : exact::crosses_of(operation)) {
    const exact::CrossRules& rules = cross.rules();
    if (!rules.has_bins) continue;
    std::vector<Axis> axes{{rules.row_label, rules.rows.first, rules.rows.last}};
    if (has_columns(cross)) axes.push_back({rules.column_label, cross.all_columns().first, cross.all_columns().last});
    if (!rules.variants.empty()) axes.push_back(named_axis("", rules.variants));
    const auto judge = [&cross](const Point& at) { return judge_cell(cross, at); };
    tables_.push_back({&cross, bins.add(rules.name, std::move(axes), judge)});
  }
}

void CrossBins::sample(const exact::Values& operands) {
  std::optional<exact::Site> site;
  int side = 0;
  for (const auto& [cross, group] : tables_) {
    const exact::CrossRules& rules = cross->rules();
    if (std::exchange(side, rules.side) != rules.side) site = exact::site_of(cross->rounder(), operands, side);
    if (!site) continue;
    if (const auto cell = rules.locate(*site)) bins_.hit(group, point_of(*cross, *cell));
  }
}

}  // namespace fpusim::testbench
