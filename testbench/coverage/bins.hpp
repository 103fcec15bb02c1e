// A table of bins, in groups. Each group is the cross of a few axes.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/coverage/coverage.hpp"

namespace fpusim::testbench {

// Whole numbers from `low` to `high`, or names numbered from zero.
struct Axis {
  std::string label;
  int low = 0;
  int high = 0;
  std::vector<std::string> names{};

  int size() const { return std::max(high - low + 1, 0); }
};

Axis named_axis(std::string label, std::vector<std::string> names);
Axis sign_axis();  // 1 is negative

using Point = std::array<int, 4>;  // a value on each axis

// Why no input reaches a bin, or else one of these two.
using Verdict = std::string_view;
inline constexpr Verdict reachable;
inline constexpr Verdict no_bin = "-";  // the group is not the whole cross, and this point lies outside it
// Whether it is hit would be luck, so it never counts.
inline constexpr Verdict undecided = "undecided: a search found no operands, but did not try them all";
inline constexpr Verdict not_recorded = "the version that made these results did not record them";

class Bins {
 public:
  using Judge = std::function<Verdict(const Point&)>;

  // What add returns, to name a group by. A hit on a group that was never added is ignored.
  struct Group {
    int number = -1;
  };

  Group add(std::string name, std::vector<Axis> axes, Judge judge = {});

  // A point that is off any axis is ignored.
  void hit(Group group, const Point& point);

  // The groups added from now on are unknown to version 0.1.0, whose saved coverage ends here.
  void end_first_version() { first_version_size_ = hits_.size(); }

  bool is_complete();
  // As of the last call to is_complete.
  bool has_first_version_holes() const { return first_hole_ < first_version_size_; }

  std::string saved() const;
  void merge(std::string_view saved);

  // A bin that was hit counts as reachable, even if its judge calls it impossible.
  CoverageReport report() const;

 private:
  struct Entry {
    std::string name;
    std::vector<Axis> axes;
    Judge judge;
    std::size_t first;
    std::size_t size;

    Point point_at(std::size_t index) const;
    Verdict verdict_at(std::size_t index) const { return judge ? judge(point_at(index)) : reachable; }
    std::string name_of(const Point& point) const;
  };

  std::size_t recorded_size() const { return merged_size_ != 0 ? merged_size_ : hits_.size(); }

  std::vector<Entry> groups_;
  std::vector<bool> hits_;
  std::size_t first_version_size_ = 0;
  std::size_t merged_size_ = 0;  // how many points the merged texts have, if there were any
  std::size_t first_hole_ = 0;   // no bin before this one is both reachable and empty
};

}  // namespace fpusim::testbench
