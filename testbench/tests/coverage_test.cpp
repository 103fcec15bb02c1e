#include "testbench/coverage/coverage.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <set>

#include "support/error.hpp"
#include "support/random.hpp"
#include "testbench/stimulus/stimulus.hpp"
#include "testbench/stimulus/value.hpp"
#include "testbench/vectors/names.hpp"

namespace fpusim::testbench {
namespace {

using ieee754::Operation;
using ieee754::Rounding;

const std::vector<Rounding> all_modes{Rounding::nearest_even, Rounding::toward_zero,  Rounding::down,
                                      Rounding::up,           Rounding::nearest_away, Rounding::odd};

CoverageReport stimulated(const std::string& name, int count) {
  const Operation operation = operation_named(name);
  Stimulus stimulus(operation, 1);
  Coverage coverage(operation, all_modes);
  Random random(2);
  for (int i = 0; i < count; ++i) coverage.sample(stimulus.next(), random.pick(all_modes));
  return coverage.report();
}

// The bins that one vector hits.
std::set<std::string> bins_of(const std::string& name, const ieee754::Operands& operands) {
  Coverage coverage(operation_named(name), {Rounding::nearest_even});
  const std::vector<std::string> all = coverage.report().holes;
  std::set<std::string> hit(all.begin(), all.end());
  coverage.sample(operands, Rounding::nearest_even);
  for (const std::string& hole : coverage.report().holes) hit.erase(hole);
  return hit;
}

void check_complete(const CoverageReport& report) {
  INFO(describe(report), fmt::to_string(fmt::join(report.refuted, "\n")));
  CHECK(report.reachable > 0);
  CHECK(report.hit == report.reachable);
  CHECK(report.refuted.empty());
}

TEST_CASE("100,000 vectors hit every reachable bin of each binary32 and binary64 arithmetic operation") {
  for (const std::string format : {"f32_", "f64_"}) {
    for (const char* function : {"add", "sub", "mul", "div", "sqrt", "mulAdd"}) {
      check_complete(stimulated(format + function, 100'000));
    }
  }
}

TEST_CASE("stimulus covers conversions, comparisons, and wide and odd formats too") {
  for (const char* name : {"f64_to_f32", "f32_to_i32", "f64_to_ui64", "i64_to_f32", "ui32_to_f16", "f32_roundToInt",
                           "f32_to_ocp_e4m3", "f32_lt", "f32_rem", "f32_scaleB", "bf16_mul", "e6m9_div", "f128_sqrt"}) {
    check_complete(stimulated(name, 30'000));
  }
}

TEST_CASE("every input of a small format hits exactly the bins called reachable, which confirms each reason") {
  std::set<std::string> reasons;
  for (const char* name :
       {"e4m3_add", "e4m3_mul", "e4m3_div", "e4m3_rem", "e4m3_lt", "e3m4_div", "e3m2_mulAdd", "ocp_e4m3_mul",
        "ocp_e4m3_div", "ocp_e5m2_mul", "f16_sqrt", "f16_to_e4m3", "f16_to_i32", "f16_roundToInt", "bf16_to_f32"}) {
    const Operation operation = operation_named(name);
    Coverage coverage(operation, {Rounding::up});
    for (std::uint64_t i = input_count(operation).value(); i-- > 0;) {
      coverage.sample(input_at(operation, i), Rounding::up);
    }
    const CoverageReport report = coverage.report();
    check_complete(report);
    for (const auto& exclusion : report.unreachable) reasons.insert(exclusion.reason);
  }
  for (const char* name : {"f32_add", "f64_mul", "f64_div", "f64_sqrt", "f64_mulAdd", "f64_to_f32", "i64_to_f32"}) {
    for (const auto& exclusion : Coverage(operation_named(name), all_modes).report().unreachable) {
      CHECK_MESSAGE(reasons.contains(exclusion.reason), exclusion.reason);
    }
  }
}

TEST_CASE("a vector lands in the bins that describe it") {
  // 1 + (2^-24 + 2^-30)
  CHECK(bins_of("f32_add", {0x3f800000, 0x33820000}) ==
        std::set<std::string>{"operand classes: a +normal, b +normal", "edges of a: one, positive",
                              "alignment: distance 24, signs alike", "one bit off: above a tie, at depth 6",
                              "lone sticky bit at alignment: distance 24, depth 6",
                              "deciding bit at alignment: shift 24, depth 6, normal operands",
                              "rounding: even, above the tie, positive, rne"});
  // The smallest normal times -(1 - 2^-24).
  CHECK(bins_of("f32_mul", {0x00800000, 0xbf7fffff})
            .contains("boundary: all ones under the smallest normal, negative, rne"));
  CHECK(bins_of("f32_sub", {0x3f800000, 0x3f7fffff}).contains("cancellation: length 24"));
  CHECK(bins_of("f64_to_i32", {0x41dfffffffe00000})
            .contains("boundary: the tie between 2^31 - 1 and 2^31, positive, rne"));
}

TEST_CASE("uniform random bits leave most bins empty, and the holes are named") {
  Coverage coverage(operation_named("f64_mul"), all_modes);
  Random random(1);
  for (int i = 0; i < 20'000; ++i) coverage.sample({random.next(), random.next()}, random.pick(all_modes));
  const CoverageReport report = coverage.report();
  CHECK(report.hit < report.reachable / 4);
  CHECK(report.holes.size() == report.reachable - report.hit);
  CHECK(describe(report).find("hole: operand classes: a +zero, b +zero") != std::string::npos);
}

TEST_CASE("the coverage of shards merges to that of the whole, and that of another operation is refused") {
  const Operation operation = operation_named("f16_div");
  Stimulus stimulus(operation, 3);
  Coverage whole(operation, all_modes);
  std::array shards{Coverage(operation, all_modes), Coverage(operation, all_modes)};
  for (int i = 0; i < 400; ++i) {
    const ieee754::Operands operands = stimulus.next();
    whole.sample(operands, Rounding::up);
    shards[i % 2].sample(operands, Rounding::up);
  }
  CHECK(shards[0].saved() != whole.saved());
  shards[0].merge(shards[1].saved());
  CHECK(shards[0].saved() == whole.saved());
  CHECK_THROWS_AS(whole.merge(Coverage(operation_named("f32_div"), all_modes).saved()), InputError);
}

TEST_CASE("any operation gets operands that fit their types, the same for the same seed") {
  std::vector<std::string> names{"f64_add_to_f32",  "f16_div_to_f64",  "bf16_bf16_f32_mulAdd", "f64_f64_f16_mulAdd",
                                 "f16_sqrt_to_f64", "f64_sqrt_to_f16", "f32_f64_lt",           "f32_exp",
                                 "d64_mulAdd",      "f64_to_d32"};
  for (const std::string format : {"e2m1", "e2m40", "e23m2", "ocp_e4m3_sat", "extF80", "f512"}) {
    for (const char* rest :
         {"_sub", "_mul", "_div", "_sqrt", "_mulAdd", "_rem", "_scaleB", "_minimum", "_to_f32", "_to_ui64"}) {
      names.push_back(format + rest);
    }
    names.push_back("i32_to_" + format);
  }
  for (const std::string& name : names) {
    INFO(name);
    const Operation operation = operation_named(name);
    std::array stimuli{Stimulus(operation, 5), Stimulus(operation, 5), Stimulus(operation, 6)};
    Coverage coverage(operation, all_modes);
    int differences = 0;
    for (int i = 0; i < 400; ++i) {
      const ieee754::Operands operands = stimuli[0].next();
      coverage.sample(operands, Rounding::down);
      REQUIRE((operands == stimuli[1].next()));
      differences += operands != stimuli[2].next() ? 1 : 0;
      for (std::size_t k = 0; k < operation.operand_types().size(); ++k) {
        REQUIRE(exact::Integer{operands[k]}.length() <= operation.operand_types()[k].width);
      }
    }
    CHECK(differences > 100);
  }
}

TEST_CASE("integers keep their laws across the size at which GMP takes over") {
  using exact::Integer;
  Random random(1);
  const auto draw = [&] {
    const Integer high = Integer{random.next()} << random.between(0, 140);
    return (high + random.between(-1, 1)) * random.pick({-1, 1});
  };
  for (int i = 0; i < 5000; ++i) {
    const Integer a = draw();
    const Integer b = draw();
    const int shift = random.between(0, 200);
    REQUIRE(((a + b) * (a - b) == a * a - b * b));
    REQUIRE((a * b / b == a));
    REQUIRE(((a >> shift << shift) + a.low(shift) == a));
    REQUIRE(((a & b) + (a | b) == a + b));
    REQUIRE((Integer{a.abs().bits()} == (a * a).root()));
    const Integer odd = a.abs() | 1;
    REQUIRE(((odd * modular_inverse(odd, shift + 1)).low(shift + 1) == 1));
    const Integer root = modular_root(odd * odd, shift + 3);
    REQUIRE((root * root - odd * odd).low(shift + 3).is_zero());
  }
}

}  // namespace
}  // namespace fpusim::testbench
