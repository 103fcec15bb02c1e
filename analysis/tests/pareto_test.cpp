#include <doctest/doctest.h>

#include "analysis/sweep/sweep.hpp"
#include "support/random.hpp"

namespace fpusim::analysis::sweep {
namespace {

TEST_CASE("a point is on the front just if no other of its program beats it") {
  Random random{1};
  const std::array<std::string, 2> programs;
  std::vector<Point> points;
  for (int i = 0; i < 200; ++i) {
    const int area = random.between(1, 12);
    const Json counts{{"cycles", 12 - area + random.between(1, 6)}};
    points.push_back({&programs[i % 2],
                      nullptr,
                      counts,
                      {{"area_um2", area}, {"period_ns", random.between(1, 2)}},
                      i % 7 == 0 ? "failed" : ""});
  }
  mark_pareto_fronts(points);
  for (const Point& point : points) {
    const bool beaten = std::ranges::any_of(points, [&](const Point& other) {
      return other.is_good() && other.program == point.program && other.area() <= point.area() &&
             other.time_us() <= point.time_us() && (other.area() < point.area() || other.time_us() < point.time_us());
    });
    CHECK(point.on_front == (point.is_good() && !beaten));
  }
}

}  // namespace
}  // namespace fpusim::analysis::sweep
