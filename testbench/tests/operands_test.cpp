// The generator never computes a result, so whether it reaches its cases is judged from the exact ones, which the
// golden library gives in a format too wide to round.
#include "testbench/stimulus/operands.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>
#include <set>
#include <string>

#include "ieee754/operation.hpp"

namespace fpusim::testbench {
namespace {

constexpr Layout layouts[] = {{8, 8}, {5, 11}, {8, 24}, {11, 53}, {15, 113}};
constexpr int samples = 12'000;

std::string name_of(Layout layout) {
  return fmt::format("e{}m{}", layout.exponent_width, layout.precision - 1);
}

// A finite result that is not zero.
struct Exact {
  std::string digits;  // in binary, from the first 1 to the last
  int exponent;
};

class Judge {
 public:
  Judge(Layout layout, std::string_view function)
      : operation_(ieee754::Operation::parse(fmt::format("{}{}_to_e20m{}", name_of(layout), function, fraction_width))
                       .value()) {}

  // No digits unless the result is finite and not zero.
  Exact operator()(OperandSource::Triple operands) const {
    const auto [a, b, c] = operands;
    const auto [bits, flags] = operation_.evaluate({ieee754::AnyBits(a), ieee754::AnyBits(b), ieee754::AnyBits(c)},
                                                   {.rounding = ieee754::Rounding::toward_zero});
    const int field = static_cast<int>(static_cast<std::uint64_t>(bits >> fraction_width) & 0xfffff);
    if (field == 0 || field == 0xfffff) return {};
    std::string digits = "1";
    for (int low = fraction_width - 64; low >= 0; low -= 64) {
      digits += fmt::format("{:064b}", static_cast<std::uint64_t>(bits >> low));
    }
    if (flags != 0) digits += "11";
    digits.erase(digits.rfind('1') + 1);
    return {digits, field - 0x7ffff};
  }

 private:
  static constexpr int fraction_width = 384;
  ieee754::Operation operation_;
};

int exponent_of(Uint128 value, Layout layout) {
  const Uint128 magnitude = value & ~layout.sign_bit();
  const int field = static_cast<int>(magnitude >> (layout.precision - 1));
  return field != 0 ? field - layout.max_exponent()
                    : 129 - layout.max_exponent() - layout.precision - ieee754::leading_zeros(magnitude | 1);
}

// Counts what makes results hard to round to a format.
class Tally {
 public:
  explicit Tally(Layout layout) : layout_(layout) {}

  void add(const Exact& exact) {
    if (exact.digits.empty()) return;
    const int p = layout_.precision;
    const int lost = std::max(1 - layout_.max_exponent() - exact.exponent, 0);
    const std::string tail =
        lost > p ? "01" : exact.digits.substr(std::min<std::size_t>(p - lost, exact.digits.size()));
    const auto starts = [](const std::string& text, const std::string& start) { return text.starts_with(start); };
    const std::string zeros(p * 2 / 3, '0');
    const std::string all_ones(p * 2 / 3, '1');
    const bool is_full = starts(exact.digits, std::string(p, '1'));
    const bool has_one_more = std::count(tail.begin(), tail.end(), '1') == 2;

    count("exact", tail.empty());
    count("tie", tail == "1" && lost == 0);
    count("subnormal tie", tail == "1" && lost > 0);
    count("tie and a lone sticky bit", starts(tail, "1") && has_one_more && tail.size() > 3);
    count("all but a tie", starts(tail, "1" + zeros) || starts(tail, "0" + all_ones));
    count("all but exact", starts(tail, "0" + zeros) || starts(tail, "1" + all_ones));
    count("subnormal", lost > 0 && lost < p);
    count("largest below the normals", is_full && lost == 1);
    count("tiny only before rounding", is_full && lost == 1 && starts(tail, "11"));
    count("largest finite", is_full && exact.exponent == layout_.max_exponent());
    count("overflows by rounding", is_full && exact.exponent == layout_.max_exponent() && !tail.empty());
  }

  void expect(std::initializer_list<const char*> cases) {
    for (const std::string name : cases) CHECK_MESSAGE(counts_[name] >= 10, name_of(layout_), ": ", name);
  }

  void expect_all() {
    for (const auto& entry : counts_) expect({entry.first.c_str()});
  }

 private:
  void count(const char* name, bool happens) { counts_[name] += happens ? 1 : 0; }

  Layout layout_;
  std::map<std::string, int> counts_;
};

void expect_each(const std::set<int>& seen, int low, int high) {
  for (int value = low; value <= high; ++value) CHECK_MESSAGE(seen.contains(value), value);
}

// Runs `test` for each format, with a generator, and a tally to fill.
template <class Test>
void for_each_layout(Test test) {
  for (const Layout layout : layouts) {
    INFO(name_of(layout));
    Random random(layout.precision);
    OperandSource operands(layout, random);
    Tally tally(layout);
    test(layout, operands, tally);
  }
}

TEST_CASE("sums meet every alignment, every length of cancellation and every kind of rounding") {
  for_each_layout([](Layout layout, OperandSource& operands, Tally& tally) {
    const Judge sum(layout, "_add");
    std::set<int> distances;
    std::set<int> cancelled;
    for (int i = 0; i < samples; ++i) {
      const auto [a, b] = operands.for_add();
      const Exact exact = sum({a, b});
      tally.add(exact);
      if (exact.digits.empty()) continue;
      distances.insert(exponent_of(a, layout) - exponent_of(b, layout));
      cancelled.insert(std::max(exponent_of(a, layout), exponent_of(b, layout)) - exact.exponent);
    }
    expect_each(distances, -layout.precision - 3, layout.precision + 3);
    expect_each(cancelled, -1, layout.precision - 1);
    tally.expect({"exact", "tie", "tie and a lone sticky bit", "all but a tie", "subnormal", "overflows by rounding"});
  });
}

TEST_CASE("products meet every kind of rounding, at both ends of the range too") {
  for_each_layout([](Layout layout, OperandSource& operands, Tally& tally) {
    const Judge product(layout, "_mul");
    for (int i = 0; i < samples; ++i) {
      const auto [a, b] = operands.for_multiply();
      tally.add(product({a, b}));
    }
    tally.expect_all();
  });
}

TEST_CASE("multiply-adds meet every alignment, and cancel any number of the product's bits") {
  for_each_layout([](Layout layout, OperandSource& operands, Tally& tally) {
    const Judge fused(layout, "_mulAdd");
    std::set<int> distances;
    std::set<int> cancelled;
    for (int i = 0; i < 4 * samples; ++i) {
      const auto [a, b, c] = operands.for_multiply_add();
      const Exact exact = fused({a, b, c});
      tally.add(exact);
      if (exact.digits.empty()) continue;
      distances.insert(exponent_of(c, layout) - exponent_of(a, layout) - exponent_of(b, layout));
      cancelled.insert(exponent_of(c, layout) - exact.exponent);
    }
    expect_each(distances, -2 * layout.precision - 2, layout.precision + 3);
    expect_each(cancelled, 0, 2 * layout.precision - 2);
    tally.expect_all();
  });
}

TEST_CASE("quotients and roots are exact, or as near to exact or to a tie as they can be") {
  for_each_layout([](Layout layout, OperandSource& operands, Tally& quotients) {
    const Judge quotient(layout, "_div");
    const Judge root(layout, "_sqrt");
    Tally roots(layout);
    for (int i = 0; i < samples / 4; ++i) {
      const auto [a, b] = operands.for_divide();
      quotients.add(quotient({a, b}));
      roots.add(root({operands.for_square_root()}));
    }
    quotients.expect({"exact", "all but exact", "all but a tie", "subnormal", "subnormal tie"});
    roots.expect({"exact", "all but exact", "all but a tie"});
  });
}

TEST_CASE("narrowing conversions meet every kind of rounding in the narrow format") {
  for_each_layout([](Layout narrow, OperandSource& /*operands*/, Tally& tally) {
    if (narrow.precision == 113) return;
    Random random(1);
    OperandSource wide(layouts[4], random);
    const Judge value(wide.layout(), "");
    for (int i = 0; i < samples; ++i) tally.add(value({wide.for_conversion_to(narrow)}));
    tally.expect_all();
  });
}

TEST_CASE("conversions to an integer meet each limit exactly, and from half a step away") {
  Random random(1);
  OperandSource operands({11, 53}, random);
  std::set<Uint128> seen;
  for (int i = 0; i < 4 * samples; ++i) seen.insert(operands.for_conversion_to_integer(32));
  for (const double value : {0x1p31, 0x1p31 - 0.5, 0x1p31 - 1, -0x1p31, -0x1p31 - 0.5, -0x1p31 - 1, 0x1p32,
                             0x1p32 - 0.5, 0x1p32 - 1, 0.5, -0.5, -1.0}) {
    CHECK_MESSAGE(seen.contains(std::bit_cast<std::uint64_t>(value)), value);
  }
}

TEST_CASE("special operands have every class and either sign, and stay within any format") {
  for (const Layout layout :
       {Layout{2, 2}, Layout{4, 4}, Layout{5, 3}, Layout{11, 53}, Layout{2, 126}, Layout{23, 105}}) {
    INFO(name_of(layout));
    Random random(1);
    OperandSource operands(layout, random);
    const ieee754::Operation classify = ieee754::Operation::parse(name_of(layout) + "_class").value();
    std::set<std::uint64_t> classes;
    Uint128 all = 0;
    for (int i = 0; i < 2000; ++i) {
      classes.insert(static_cast<std::uint64_t>(classify.evaluate({ieee754::AnyBits(operands.any())}, {}).value));
      for (const auto [a, b] :
           {operands.for_add(), operands.for_multiply(), operands.for_divide(), operands.for_compare()}) {
        all |= a | b;
      }
      for (const Uint128 value : operands.for_multiply_add()) all |= value;
      for (const Uint128 value :
           {operands.for_square_root(), operands.for_conversion_to({5, 11}), operands.for_conversion_to_integer(64)}) {
        all |= value;
      }
    }
    CHECK(all == ones(layout.exponent_width + layout.precision));
    if (layout.precision == 53) CHECK(classes.size() == 10);
  }
}

}  // namespace
}  // namespace fpusim::testbench
