// A sweep's points as files and as text. None depends on when, where or in how many parts the sweep ran.
#pragma once

#include "analysis/sweep/sweep.hpp"

namespace fpusim::analysis::sweep {

std::string to_csv(const Plan& plan, const std::vector<Point>& points);
Json to_json(const Plan& plan, const std::vector<Point>& points);
std::string to_html(const Plan& plan, const std::vector<Point>& points, const std::vector<std::string>& warnings);
// The best few of each program, and what went wrong.
std::string to_text(const Plan& plan, const std::vector<Point>& points);

// One program's points that are good, the quickest first.
std::vector<const Point*> ranked(const std::vector<Point>& points, const std::string& program);

// The columns that people read: the varied keys, the host if only the presets tell it, then the figures.
class Columns {
 public:
  Columns(const Plan& plan, const std::vector<Point>& points);

  std::string hosts() const;  // "simple and in_order hosts"
  std::vector<std::string> headings() const;
  std::vector<std::string> cells(const Point& point) const;

 private:
  const Plan& plan_;
  std::set<pipeline::HostKind> hosts_;
  bool names_hosts_;
  std::vector<std::pair<std::string_view, std::string_view>> rates_;  // a counter and its heading
};

// "fma.latency=3 add.count=1"
std::string describe(const Plan& plan, const Candidate& candidate);

}  // namespace fpusim::analysis::sweep
