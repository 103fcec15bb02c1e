// The bins and the stimulus of deciding bits, and coverage that was saved before there were such bins.
#include <doctest/doctest.h>

#include <set>

#include "support/error.hpp"
#include "support/random.hpp"
#include "testbench/coverage/coverage.hpp"
#include "testbench/stimulus/stimulus.hpp"
#include "testbench/stimulus/value.hpp"
#include "testbench/vectors/names.hpp"

namespace fpusim::testbench::deciding {
namespace {

using ieee754::Operation;
using ieee754::Rounding;
using Names = std::set<std::string>;

Names deciding_bins_of(const std::string& name, const ieee754::Operands& operands) {
  Coverage coverage(operation_named(name), {Rounding::up});
  const std::vector<std::string> all = coverage.report().holes;
  Names hit(all.begin(), all.end());
  coverage.sample(operands, Rounding::up);
  for (const std::string& hole : coverage.report().holes) hit.erase(hole);
  std::erase_if(hit,
                [](const std::string& bin) { return !bin.starts_with("deciding") && !bin.starts_with("remainder"); });
  return hit;
}

TEST_CASE("a deciding bit lands in a bin for each way to count it") {
  CHECK(deciding_bins_of("f32_mul", {0x1f40002b, 0x1f60be83}) ==
        Names{"deciding bit at shift: bits kept 21, depth 26, significands from 2"});
  // 2^-127 times (1 + 2^-23) / 8
  CHECK(deciding_bins_of("f32_mul", {0x00400000, 0x3e000001}) ==
        Names{"deciding bit at shift: bits kept 20, depth 3, a subnormal operand",
              "deciding bit at the shift of an unnormalised product: places kept 22, depth 3",
              "deciding bit of an unnormalised product at shift: bits kept 20, bit 22"});
  // 2^-126 / 3 is an even number of last places, a half, and a third of a half.
  CHECK(deciding_bins_of("f32_div", {0x00800000, 0x40400000}) ==
        Names{"remainder of one bit at shift: bits kept 22, depth 2, significands below 1"});
  CHECK(deciding_bins_of("i64_to_f32", {0x4000000000000001}) ==
        Names{"deciding bit of an integer: length 63, depth 38"});
}

TEST_CASE("a lone sticky bit above an odd tie decides nothing, and fills no bin") {
  CHECK(deciding_bins_of("f64_to_f32", {0x3ff0000010000001}).size() == 1);
  CHECK(deciding_bins_of("f64_to_f32", {0x3ff0000030000001}).empty());
}

TEST_CASE("every deciding bit of binary32 is solved for or proved impossible, and binary64 owns up to the rest") {
  const auto doubts = [](const char* name) {
    return describe_doubts(Coverage(operation_named(name), {Rounding::up}).report(), name);
  };
  for (const char* name : {"f32_add", "f32_mul", "f32_div", "f32_mulAdd", "f64_add", "f64_div", "f64_to_f32"}) {
    CHECK(doubts(name) == "");
  }
  CHECK(doubts("f64_mul").find("undecided") != std::string::npos);
}

TEST_CASE("no input of a format with a wide or a narrow range has a deciding bit that was called impossible") {
  for (const char* name : {"e2m5_mul", "e5m3_mul", "e2m5_div", "e5m3_div", "e3m4_add", "e4m1_mulAdd", "e2m3_mulAdd"}) {
    const Operation operation = operation_named(name);
    Coverage coverage(operation, {Rounding::up});
    for (std::uint64_t i = input_count(operation).value(); i-- > 0;) {
      coverage.sample(input_at(operation, i), Rounding::up);
    }
    for (const std::string& bin : coverage.report().refuted) FAIL_CHECK(name << ": " << bin);
    CHECK(coverage.report().hit > 100);
  }
}

// The pairs of an operand's exponent and the place of its last 1, at which the value of some result depends on that 1.
// In a sum it is the smaller operand, with its exponent counted from the larger one's.
std::set<std::pair<int, int>> last_bits_that_show(const std::string& name, Rounding mode, int count) {
  const Operation operation = operation_named(name);
  const exact::Codec codec(operation.operand_types()[0]);
  const bool is_sum = operation.operand_types().size() == 2;
  Stimulus stimulus(operation, 1, {mode});
  Random random(1);
  std::set<std::pair<int, int>> shown;
  for (int number = 0; number < count; ++number) {
    ieee754::Operands operands = stimulus.at(number, random.next()).operands;
    const std::array data{codec.decode(operands[0]), codec.decode(operands[is_sum ? 1 : 0])};
    if (std::ranges::any_of(data, [](const exact::Datum& x) { return !x.is_finite() || x.value.is_zero(); })) continue;
    const int which = data[1].value.abs() < data[0].value.abs() ? 1 : 0;
    exact::Datum datum = data[which];
    const exact::Value x = datum.value.abs();
    const auto right = operation.evaluate(operands, {.rounding = mode}, false);
    datum.value = x - exact::two_to(x.lowest());
    operands[which] = codec.encode(datum);
    if (operation.evaluate(operands, {.rounding = mode}, false).value == right.value) continue;
    shown.emplace(x.exponent() - (is_sum ? data[1 - which].value.exponent() : 0), x.length() - 1);
  }
  return shown;
}

TEST_CASE("in sums and conversions, a unit with one rounding mode shows the loss of each low bit at each shift") {
  struct Range {
    std::string name;
    int least_exponent;
    int most_exponent;
    int precision;
    std::function<int(int exponent)> kept;  // of the operand's bits
  };
  for (const auto& [name, least, most, precision, kept] :
       {Range{"f32_add", -22, -2, 24, [](int exponent) { return 24 + exponent; }},
        Range{"f64_to_f32", -148, -126, 53, [](int exponent) { return 150 + exponent; }},
        Range{"f64_to_i32", 1, 29, 53, [](int exponent) { return 1 + exponent; }},
        Range{"i64_to_f32", 25, 62, 64, [](int) { return 24; }}}) {
    for (const Rounding mode : {Rounding::nearest_even, Rounding::down, Rounding::up, Rounding::odd}) {
      const std::set<std::pair<int, int>> shown = last_bits_that_show(name, mode, 6000);
      int hidden = 0;
      for (int exponent = least; exponent <= most; ++exponent) {
        const int length = name == "i64_to_f32" ? exponent + 1 : precision;
        for (int place = kept(exponent) + 1; place < length; ++place)
          hidden += shown.contains({exponent, place}) ? 0 : 1;
      }
      const std::string setting = name + " " + std::string{name_of(mode)};
      CHECK_MESSAGE(hidden == 0, setting);
    }
  }
}

TEST_CASE("coverage that version 0.1.0 saved merges as it did, but not with newer coverage") {
  const Operation operation = operation_named("e4m3_mul");
  Coverage merged(operation, {Rounding::nearest_even});
  const std::string newer = merged.saved();
  merged.merge("100040830834430cb020000010000040000197ff6ffffb9f0e342fefd33ffffff20");
  merged.merge("0002000b0030c38c300014000200480008007ffffbfd7f63cbe0ffffc377fffff20");
  CHECK(merged.saved() == "1002408b0834c38cb0201400120048400801ffffffffffffcff4ffffd37ffffff20");
  CHECK(merged.report().hit == 139);
  CHECK(merged.report().reachable == 255);
  CHECK(describe_doubts(merged.report(), "e4m3_mul").find("did not record them") != std::string::npos);
  CHECK_THROWS_WITH_AS(merged.merge(newer), doctest::Contains("only some of these shards are from fpusim 0.1.0"),
                       InputError);
}

}  // namespace
}  // namespace fpusim::testbench::deciding
