#include "analysis/sweep/plot.hpp"

#include <fmt/core.h>

#include <cmath>

#include "analysis/sweep/report.hpp"
#include "support/text.hpp"

namespace fpusim::analysis::sweep {
namespace {

constexpr int width = 760;
constexpr int height = 420;
constexpr int left = 76;
constexpr int right = width - 24;
constexpr int top = 16;
constexpr int bottom = height - 48;

// From values to pixels, with round numbers at both ends.
class Scale {
 public:
  Scale(const std::vector<double>& values, int from, int to) : from_(from), to_(to) {
    const auto [least, most] = std::ranges::minmax(values);
    const double span = std::max({most - least, most / 100, 1e-9});
    const double decade = std::pow(10, std::floor(std::log10(span / 4)));
    step_ = decade * (span / decade > 16 ? 5 : (span / decade > 8 ? 2 : 1));
    first_ = std::floor((least - span / 40) / step_);
    steps_ = static_cast<int>(std::ceil((most + span / 40) / step_) - first_);
  }

  double operator()(double value) const { return from_ + (to_ - from_) * (value / step_ - first_) / steps_; }

  // Calls visit(pixel, label).
  void for_each_tick(const auto& visit) const {
    const int digits = std::max(0, static_cast<int>(-std::floor(std::log10(step_) + 1e-6)));
    for (int i = 0; i <= steps_; ++i) {
      visit((*this)((first_ + i) * step_), fmt::format("{:.{}f}", (first_ + i) * step_, digits));
    }
  }

 private:
  int from_;
  int to_;
  double step_;
  double first_;
  int steps_;
};

std::string axes(const Scale& x, const Scale& y) {
  std::string svg;
  x.for_each_tick([&](double at, const std::string& label) {
    svg += fmt::format(R"(<path class="grid" d="M{0:.1f} {1}V{2}"/><text x="{0:.1f}" y="{3}">{4}</text>)", at, top,
                       bottom, bottom + 16, label);
  });
  y.for_each_tick([&](double at, const std::string& label) {
    svg += fmt::format(R"(<path class="grid" d="M{1} {0:.1f}H{2}"/>)"
                       R"(<text class="end" x="{3}" y="{0:.1f}" dy="4">{4}</text>)",
                       at, left, right, left - 6, label);
  });
  svg += fmt::format(R"(<text x="{}" y="{}">area, mm²</text>)", (left + right) / 2, height - 8);
  return svg +
         fmt::format(R"svg(<text transform="translate(14 {}) rotate(-90)">run time, µs</text>)svg", (top + bottom) / 2);
}

}  // namespace

std::string pareto_plot(const Plan& plan, const std::vector<const Point*>& ranking) {
  std::vector<double> areas;
  std::vector<double> times;
  for (const Point* point : ranking) {
    areas.push_back(point->area() / 1e6);
    times.push_back(point->time_us());
  }
  const Scale x{areas, left, right};
  const Scale y{times, bottom, top};

  std::string front;
  std::string others;
  std::string marked;
  for (std::size_t i = 0; i < ranking.size(); ++i) {
    const double across = x(areas[i]);
    const double down = y(times[i]);
    const bool on_front = ranking[i]->on_front;
    (on_front ? marked : others) +=
        fmt::format(R"(<circle class="{}" cx="{:.1f}" cy="{:.1f}" r="{}">)"
                    R"(<title>{}: {}&#10;{:.3f} mm², {:.1f} µs</title></circle>)",
                    on_front ? "front" : "other", across, down, on_front ? 5 : 4, i + 1,
                    escape_markup(describe(plan, *ranking[i]->candidate)), areas[i], times[i]);
    if (!on_front) continue;
    marked += fmt::format(R"(<text class="rank end" x="{:.1f}" y="{:.1f}">{}</text>)", across - 6, down + 15, i + 1);
    front +=
        front.empty() ? fmt::format("M{:.1f} {:.1f}", across, down) : fmt::format("V{1:.1f}H{0:.1f}", across, down);
  }
  return fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="Run time against area">)"
                     R"({}<path class="steps" d="{}"/>{}{}</svg>)",
                     width, height, axes(x, y), front, others, marked);
}

}  // namespace fpusim::analysis::sweep
