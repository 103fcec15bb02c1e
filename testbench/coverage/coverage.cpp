#include "testbench/coverage/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "ieee754/decimal/number.hpp"
#include "support/text.hpp"
#include "testbench/coverage/cross_bins.hpp"
#include "testbench/coverage/reach.hpp"
#include "testbench/coverage/result_bins.hpp"
#include "testbench/vectors/names.hpp"

namespace fpusim::testbench {

using exact::Codec;
using exact::Datum;
using exact::Kind;
using exact::Value;
using ieee754::Function;
using ieee754::Rounding;

namespace {

constexpr Verdict not_in_format = "the operand's type has no such value";

// The axis's values are twice the Kind, plus one if negative.
Axis class_axis(const std::string& operand) {
  std::vector<std::string> names;
  for (const char* kind : {"zero", "subnormal", "normal", "infinity", "quiet NaN", "signalling NaN"}) {
    for (const char* sign : {"+", "-"}) names.push_back(std::string{sign} + kind);
  }
  return named_axis(operand, std::move(names));
}

// Only the kind and the sign of a decimal operand.
Datum decimal_datum(const ieee754::decimal::Format& format, const ieee754::AnyBits& bits) {
  const ieee754::decimal::Number x = unpack(format, static_cast<ieee754::Uint128>(bits));
  if (x.is_nan()) return {x.signals() ? Kind::signaling_nan : Kind::quiet_nan, x.negative, {}};
  if (x.is_infinite() || x.is_zero()) return {x.is_zero() ? Kind::zero : Kind::infinite, x.negative, {}};
  return {x.leading_exponent() < format.min_exponent() ? Kind::subnormal : Kind::normal, x.negative, {}};
}

}  // namespace

// Holds the bins that are defined on the operands.
class Coverage::Model {
 public:
  Model(const ieee754::Operation& operation, const std::vector<Rounding>& roundings)
      : name_(operation.name()),
        function_(operation.function()),
        codecs_(operation.operand_types().begin(), operation.operand_types().end()) {
    std::vector<std::string> modes;
    for (const Rounding rounding : roundings) {
      if (std::ranges::count(roundings_, rounding) != 0) continue;
      roundings_.push_back(rounding);
      modes.emplace_back(name_of(rounding));
    }
    add_operand_groups();
    if (exact::orders_operands(operation)) add_order_groups();
    if (function_ == Function::remainder && codecs_[0].type().is_floating()) add_remainder_groups();
    if (auto rounder = exact::rounder_of(operation); rounder && !exact::is_mixed(operation)) {
      results_.emplace(bins, std::move(*rounder), named_axis("", std::move(modes)));
    }
    bins.end_first_version();
    crosses_.emplace(bins, operation);
  }

  void sample(const ieee754::Operands& operands, Rounding rounding) {
    Point classes{};
    std::array<Value, 3> values;
    bool finite = true;
    // The crosses take longest to fill, so for much of a run nothing else needs sampling.
    const bool has_holes = bins.has_first_version_holes();
    for (std::size_t i = 0; i < codecs_.size(); ++i) {
      const ieee754::Type& type = codecs_[i].type();
      Datum datum =
          type.is_decimal() ? decimal_datum(type.decimal_format, operands[i]) : codecs_[i].decode(operands[i]);
      classes[i] = 2 * static_cast<int>(datum.kind) + datum.negative;
      finite = finite && datum.is_finite();
      if (has_holes && datum.is_finite() && !datum.value.is_zero()) sample_number(i, datum);
      values[i] = std::move(datum.value);
    }
    bins.hit(classes_, classes);
    if (!finite) return;
    if (order_.number >= 0) sample_order(values[0].abs(), values[1].abs(), classes[0] % 2, classes[1] % 2);
    if (function_ == Function::remainder) sample_remainder(values[0].abs(), values[1].abs());
    if (function_ == Function::subtract) values[1] = -values[1];
    crosses_->sample(values);
    if (results_ && has_holes) {
      results_->sample(values, static_cast<int>(std::ranges::find(roundings_, rounding) - roundings_.begin()));
    }
  }

  const std::string& name() const { return name_; }

  Bins bins;

 private:
  void add_operand_groups() {
    std::vector<Axis> classes;
    for (std::size_t i = 0; i < codecs_.size(); ++i) classes.push_back(class_axis({static_cast<char>('a' + i)}));
    classes_ = bins.add("operand classes", classes, [this](const Point& at) {
      Verdict verdict = reachable;
      for (std::size_t i = 0; i < codecs_.size(); ++i) {
        if (codecs_[i].type().is_decimal() || codecs_[i].has(static_cast<Kind>(at[i] / 2), at[i] % 2 != 0)) continue;
        if (!codecs_[i].type().is_floating()) return no_bin;
        verdict = not_in_format;
      }
      return verdict;
    });
    for (std::size_t i = 0; i < codecs_.size(); ++i) {
      const Codec& codec = codecs_[i];
      if (codec.type().is_decimal()) continue;
      std::vector<std::string> edges;
      for (const exact::Edge& edge : codec.edges()) edges.push_back(edge.name);
      const auto signs = [&codec](const Point& at) {
        return at[1] == 0 || codec.grid().has_negatives ? reachable : no_bin;
      };
      edges_[i] = bins.add("edges of " + classes[i].label, {named_axis("", edges), sign_axis()}, signs);
      const int last = codec.grid().precision - (codec.type().is_floating() ? 2 : 1);
      const std::string name = (codec.type().is_floating() ? "subnormal " : "integer ") + classes[i].label;
      leading_bits_[i] = bins.add(name, {{"first 1 in bit", 0, last}, sign_axis()}, signs);
    }
  }

  void sample_number(std::size_t operand, const Datum& datum) {
    const Codec& codec = codecs_[operand];
    const int exponent = datum.value.exponent();
    bins.hit(leading_bits_[operand], {exponent - codec.grid().lowest, datum.negative});
    for (std::size_t i = 0; i < codec.edges().size(); ++i) {
      const Value& edge = codec.edges()[i].magnitude;
      if (edge.exponent() == exponent && edge == datum.value.abs()) {
        bins.hit(edges_[operand], {static_cast<int>(i), datum.negative});
      }
    }
  }

  void add_order_groups() {
    const ieee754::Format& format = codecs_[0].type().format;
    const Axis a = named_axis("a", sign_axis().names);
    const Axis b = named_axis("b", sign_axis().names);
    order_ = bins.add(
        "magnitudes that differ",
        {{"first in bit", 0, format.exponent_width + format.precision - 2}, named_axis("larger", {"a", "b"}), a, b});
    equal_ = bins.add("equal magnitudes", {a, b});
  }

  void sample_order(const Value& a, const Value& b, int a_sign, int b_sign) {
    const int position = (codecs_[0].ordinal(a) ^ codecs_[0].ordinal(b)).length() - 1;
    bins.hit(order_, {position, a < b, a_sign, b_sign});
    if (position < 0 && !a.is_zero()) bins.hit(equal_, {a_sign, b_sign});
  }

  void add_remainder_groups() {
    const exact::Grid& grid = codecs_[0].grid();
    const int span = grid.highest() - grid.lowest;
    distance_ = bins.add("exponents", {{"distance", -2, 2 * grid.precision}},
                         [span](const Point& at) { return at[0] > span ? out_of_range : reachable; });
    quotient_ =
        bins.add("quotient", {named_axis("", {"even", "a tie that rounds down", "odd", "a tie that rounds up"})});
  }

  void sample_remainder(const Value& a, const Value& b) {
    if (a.is_zero() || b.is_zero()) return;
    const int p = codecs_[0].grid().precision;
    bins.hit(distance_, {std::clamp(a.exponent() - b.exponent(), -2, 2 * p)});
    // A quotient that terminates has at most p bits.
    const Value halves = exact::divide(a, b, p + 1).scaled(1);
    if (halves.length() > p || halves.lowest() < 0) return;
    const auto bit = [&](int place) { return place >= halves.scale && halves.digits.test(place - halves.scale); };
    bins.hit(quotient_, {2 * bit(1) + bit(0)});
  }

  std::string name_;
  Function function_;
  std::vector<Codec> codecs_;
  std::vector<Rounding> roundings_;
  Bins::Group classes_, order_, equal_, distance_, quotient_;
  std::array<Bins::Group, 3> edges_, leading_bits_;
  std::optional<ResultBins> results_;
  std::optional<CrossBins> crosses_;
};

Coverage::Coverage(const ieee754::Operation& operation, const std::vector<Rounding>& roundings)
    : model_(std::make_unique<Model>(operation, roundings)) {}
Coverage::Coverage(Coverage&&) noexcept = default;
Coverage& Coverage::operator=(Coverage&&) noexcept = default;
Coverage::~Coverage() = default;

void Coverage::sample(const ieee754::Operands& operands, Rounding rounding) {
  model_->sample(operands, rounding);
}

std::string Coverage::saved() const {
  return model_->bins.saved();
}

void Coverage::merge(std::string_view saved) {
  model_->bins.merge(saved);
}

bool Coverage::is_complete() {
  return model_->bins.is_complete();
}

CoverageReport Coverage::report() const {
  CoverageReport report = model_->bins.report();
  report.operation = model_->name();
  return report;
}

std::string describe(const CoverageReport& report, std::size_t max_holes) {
  // Rounded down, so that 100% means no holes.
  const std::uint64_t tenths = report.reachable == 0 ? 0 : 1000 * report.hit / report.reachable;
  std::string text =
      fmt::format("{} coverage: {} of {} reachable bins ({}.{}%)\n", report.operation, with_separators(report.hit),
                  with_separators(report.reachable), tenths / 10, tenths % 10);
  for (std::size_t i = 0; i < std::min(max_holes, report.holes.size()); ++i) {
    text += fmt::format("  hole: {}\n", report.holes[i]);
  }
  if (report.holes.size() > max_holes && max_holes > 0) {
    text += fmt::format("  and {} more holes\n", with_separators(report.holes.size() - max_holes));
  }
  return text;
}

std::string describe_doubts(const CoverageReport& report, std::string_view name) {
  std::string text;
  for (const auto& [reason, bins] : report.unreachable) {
    if (reason != undecided && reason != not_recorded) continue;
    text += fmt::format("Left out of {}: {}; {}\n", name, counted(bins, "bin"), reason);
  }
  return text;
}

std::string describe_groups(const CoverageReport& report) {
  std::string text;
  for (const CoverageReport::Group& group : report.groups) {
    text +=
        fmt::format("  {:>7} of {:<7} {}\n", with_separators(group.hit), with_separators(group.reachable), group.name);
  }
  for (const CoverageReport::Exclusion& exclusion : report.unreachable) {
    text += fmt::format("  {:>7} left out: {}\n", with_separators(exclusion.bins), exclusion.reason);
  }
  return text;
}

}  // namespace fpusim::testbench
