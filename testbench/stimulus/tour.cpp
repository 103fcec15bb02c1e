#include "testbench/stimulus/tour.hpp"

#include <algorithm>

namespace fpusim::testbench::exact {

using ieee754::Rounding;

std::vector<Tour::View> Tour::views_of(int side) {
  if (side > 0) {
    return {{Rounding::up, Anchor::number, false},
            {Rounding::nearest_even, Anchor::tie},
            {Rounding::down, Anchor::number, true},
            {Rounding::odd, Anchor::even_number}};
  }
  return {{Rounding::toward_zero, Anchor::number}, {Rounding::nearest_even, Anchor::tie},
          {Rounding::down, Anchor::number, false}, {Rounding::nearest_away, Anchor::tie},
          {Rounding::up, Anchor::number, true},    {Rounding::odd, Anchor::even_number}};
}

Tour::Tour(const ieee754::Operation& operation, const std::vector<Rounding>& modes, std::uint32_t start)
    : function_(operation.function()), start_(start) {
  for (const Cross& cross : crosses_of(operation)) {
    const Rounder& rounder = cross.rounder();
    const bool has_negatives = rounder.from.has_negatives && grid_of(operation.result_type()).has_negatives;
    std::vector<View> views = views_of(cross.rules().side);
    std::erase_if(views, [&](const View& view) {
      return std::ranges::count(modes, view.rounding) == 0 || (view.negative == true && !has_negatives) ||
             function_ == ieee754::Function::to_integer_toward_zero;
    });
    if (!has_negatives) free_sign_ = false;
    legs_.push_back({&cross, spreading_stride(cross.size()), std::move(views)});
    size_ += cross.size();
    if (cross.rules().has_bins) binned_size_ = size_;
  }
}

std::optional<Tour::Stop> Tour::at(std::uint64_t turn, Random& random) const {
  std::uint64_t place = turn % size_;
  auto leg = legs_.begin();
  for (; place >= static_cast<std::uint64_t>(leg->cross->size()); ++leg) place -= leg->cross->size();
  const auto index = static_cast<int>((place + start_) * leg->stride % leg->cross->size());

  const auto seen_by = [&](const View& view) -> std::optional<Stop> {
    std::optional<Values> operands = leg->cross->solve(index, view.anchor, random);
    if (!operands) return std::nullopt;
    const std::optional<bool> negative = view.negative ? view.negative : free_sign_;
    return Stop{dressed(std::move(*operands), leg->cross->rounder().way, function_, random, negative), view.rounding};
  };
  for (std::size_t i = 0; i < leg->views.size(); ++i) {
    if (auto stop = seen_by(leg->views[(turn / size_ + place + i) % leg->views.size()])) return stop;
  }
  // No mode of the unit's shows it in the value, but above a number it decides the inexact flag in all of them.
  std::optional<Stop> stop = seen_by({std::nullopt, Anchor::number});
  return stop ? stop : seen_by({std::nullopt, Anchor::tie});
}

}  // namespace fpusim::testbench::exact
