#include "testbench/coverage/bins.hpp"

#include <algorithm>

#include "support/error.hpp"

namespace fpusim::testbench {
namespace {

constexpr std::string_view hex_digits = "0123456789abcdef";

std::size_t digits_for(std::size_t points) {
  return (points + 3) / 4;
}

bool never_counts(Verdict verdict) {
  return verdict == no_bin || verdict == undecided;
}

}  // namespace

Axis named_axis(std::string label, std::vector<std::string> names) {
  const int high = static_cast<int>(names.size()) - 1;
  return {std::move(label), 0, high, std::move(names)};
}

Axis sign_axis() {
  return named_axis("", {"positive", "negative"});
}

Bins::Group Bins::add(std::string name, std::vector<Axis> axes, Judge judge) {
  std::size_t size = 1;
  for (const Axis& axis : axes) size *= axis.size();
  groups_.push_back({std::move(name), std::move(axes), std::move(judge), hits_.size(), size});
  hits_.resize(hits_.size() + size);
  return {static_cast<int>(groups_.size()) - 1};
}

void Bins::hit(Group group, const Point& point) {
  if (group.number < 0) return;
  const Entry& entry = groups_[group.number];
  std::size_t index = 0;
  for (std::size_t i = 0; i < entry.axes.size(); ++i) {
    const Axis& axis = entry.axes[i];
    if (point[i] < axis.low || point[i] > axis.high) return;
    index = index * axis.size() + (point[i] - axis.low);
  }
  hits_[entry.first + index] = true;
}

Point Bins::Entry::point_at(std::size_t index) const {
  Point point{};
  for (std::size_t i = axes.size(); i-- > 0; index /= axes[i].size()) {
    point[i] = axes[i].low + static_cast<int>(index % axes[i].size());
  }
  return point;
}

std::string Bins::Entry::name_of(const Point& point) const {
  std::string text = name;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    text += i == 0 ? ": " : ", ";
    if (!axes[i].label.empty()) text += axes[i].label + " ";
    text += axes[i].names.empty() ? std::to_string(point[i]) : axes[i].names[point[i]];
  }
  return text;
}

bool Bins::is_complete() {
  for (const Entry& entry : groups_) {
    for (; first_hole_ < entry.first + entry.size; ++first_hole_) {
      if (!hits_[first_hole_] && entry.verdict_at(first_hole_ - entry.first) == reachable) return false;
    }
  }
  return true;
}

std::string Bins::saved() const {
  // Points that are no bins are left out, so that complete coverage has one form.
  std::vector<bool> hits = hits_;
  for (const Entry& entry : groups_) {
    for (std::size_t index = 0; index < entry.size; ++index) {
      if (hits[entry.first + index] && never_counts(entry.verdict_at(index))) hits[entry.first + index] = false;
    }
  }
  std::string text;
  for (std::size_t first = 0; first < recorded_size(); first += 4) {
    std::size_t digit = 0;
    for (std::size_t i = first; i < std::min(first + 4, hits_.size()); ++i) digit |= std::size_t{hits[i]} << i % 4;
    text += hex_digits[digit];
  }
  return text;
}

void Bins::merge(std::string_view saved) {
  const std::size_t size = saved.size() == digits_for(hits_.size()) ? hits_.size() : first_version_size_;
  if (saved.size() != digits_for(size) || saved.find_first_not_of(hex_digits) != std::string_view::npos) {
    throw InputError("the saved coverage is not of this operation and these rounding modes");
  }
  if (merged_size_ != 0 && merged_size_ != size) {
    throw InputError(
        "only some of these shards are from fpusim 0.1.0, which chose other operands and had fewer bins; run all of "
        "them with one version");
  }
  merged_size_ = size;
  for (std::size_t i = 0; i < size; ++i) {
    if ((hex_digits.find(saved[i / 4]) >> i % 4 & 1) != 0) hits_[i] = true;
  }
}

CoverageReport Bins::report() const {
  CoverageReport report;
  for (const Entry& entry : groups_) {
    CoverageReport::Group group{entry.name};
    for (std::size_t index = 0; index < entry.size; ++index) {
      const Point point = entry.point_at(index);
      Verdict verdict = entry.judge ? entry.judge(point) : reachable;
      if (verdict == reachable && entry.first >= recorded_size()) verdict = not_recorded;
      const bool is_hit = hits_[entry.first + index] && verdict != undecided;
      if (verdict == no_bin) continue;
      if (is_hit || verdict == reachable) {
        ++group.reachable;
        group.hit += is_hit ? 1 : 0;
        if (!is_hit) report.holes.push_back(entry.name_of(point));
        if (verdict != reachable) report.refuted.push_back(entry.name_of(point));
        continue;
      }
      auto exclusion = std::ranges::find(report.unreachable, verdict, &CoverageReport::Exclusion::reason);
      if (exclusion == report.unreachable.end()) {
        exclusion = report.unreachable.insert(exclusion, {std::string{verdict}});
      }
      ++exclusion->bins;
    }
    report.hit += group.hit;
    report.reachable += group.reachable;
    if (group.reachable != 0) report.groups.push_back(std::move(group));
  }
  return report;
}

}  // namespace fpusim::testbench
