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

  bool is_complete();

  std::string saved() const;
  void merge(std::string_view saved);

  // A bin that was hit counts as reachable, whatever its judge says.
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

  std::vector<Entry> groups_;
  std::vector<bool> hits_;
  std::size_t first_hole_ = 0;  // no bin before this one is both reachable and empty
};

}  // namespace fpusim::testbench
