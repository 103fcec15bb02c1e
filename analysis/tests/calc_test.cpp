#include <doctest/doctest.h>
#include <fmt/core.h>

#include "analysis/calc/calculate.hpp"
#include "analysis/calc/expression.hpp"
#include "testbench/tests/messages.hpp"

namespace fpusim::analysis {
namespace {

namespace flag = ieee754::flag;

Calculation calculated(const char* operation, const std::vector<std::string>& values) {
  return calculate({testbench::operation_named(operation)}, values, *testbench::make_vector_engine("golden"));
}

Evaluation evaluated(const char* format, std::string_view text, const char* wider = nullptr, bool contract = false) {
  return evaluate_expression(text, {ieee754::parse_type(format).value(),
                                    ieee754::parse_type(wider != nullptr ? wider : format).value(),
                                    {},
                                    contract});
}

std::uint64_t bits_of(const testbench::Answer& answer) {
  return static_cast<std::uint64_t>(answer.value);
}

TEST_CASE("calc reads decimal, hexadecimal floats and bits, and shows fields and exact values") {
  const Calculation sum = calculated("f32_mulAdd", {"0.1", "0x1.4p3", "0xbf80_0000"});
  CHECK(bits_of(sum.answer) == 0x32800000);
  for (const char* part :
       {"0.100000001490116119384765625", "exponent 0x7b (2^-4), fraction 0x4ccccd: normal", "rounded"}) {
    testbench::check_has(sum.text, part);
  }
  CHECK(bits_of(calculated("i32_to_f32", {"-2147483648"}).answer) == 0xcf000000);
  testbench::check_has(calculated("f64_to_i32", {"-2.5"}).text, "result  -2\n");
  testbench::check_has(calculated("d64_mul", {"1.20", "2"}).text, "result  2.40\n");
  for (const char* bad : {"", "one", "0x", "0x100000000", "-0x3f800000", "1.5f"}) {
    CHECK_THROWS_AS(calculated("f32_sqrt", {bad}), InputError);
  }
  for (const char* bad : {"2147483648", "1.5", "--1"}) CHECK_THROWS_AS(calculated("i32_to_f32", {bad}), InputError);
  CHECK_THROWS_AS(calculated("f32_add", {"1"}), InputError);
}

TEST_CASE("an explanation goes through the six stages to the golden answer") {
  const Explanation explanation = explain_stages({testbench::operation_named("f32_add")}, {0x3f800000, 0x33820000}, {});
  CHECK(explanation.agrees);
  for (const char* part :
       {"fadd.s", "\nunpack:", "\nalign:", "\nmultiply_add:", "\nnormalize:", "\nround:", "\nflag:", "0x3f800001"}) {
    testbench::check_has(explanation.text, part);
  }
  CHECK_THROWS_AS(explain_stages({testbench::operation_named("f32_rem")}, {}, {}), InputError);
}

TEST_CASE("an expression rounds each number and each operation, and gives the errors") {
  const Evaluation evaluation = evaluated("f64", "(0.1 + 0.2) - 0.3");
  CHECK(bits_of(evaluation.answer) == 0x3c90000000000000);
  CHECK(evaluation.answer.flags == flag::inexact);
  REQUIRE(evaluation.steps.size() == 5);
  CHECK(evaluation.steps[0].error.amount == "5.55e-18");
  CHECK(evaluation.steps[2].error.ulps == "0.5");
  CHECK(evaluation.steps[4].error.ulps.empty());
  testbench::check_has(describe(evaluated("d64", "0.1 + 0.2 - 0.3"), ieee754::parse_type("d64").value()),
                       "result  0.0\n");
  CHECK(bits_of(evaluated("f32", "2 + 3 * -(4 - 1e+1) / sqrt(0x1p+2) - 1").answer) == 0x41200000);
}

TEST_CASE("contraction and wider intermediates keep what a rounded product loses") {
  CHECK(bits_of(evaluated("f32", "0.1 * 10 - 1").answer) == 0);
  CHECK(bits_of(evaluated("f32", "0.1 * 10 - 1", nullptr, true).answer) == 0x32800000);
  CHECK(bits_of(evaluated("f32", "1 - (0.1 * 10)", nullptr, true).answer) == 0xb2800000);
  CHECK(bits_of(evaluated("f32", "0.1 * 10 - 1", "f64").answer) == 0x32800000);
  CHECK_THROWS_AS(evaluated("f64", "1 + 1", "f32"), InputError);
}

TEST_CASE("an expression has raw bits and NaNs in either case") {
  CHECK(bits_of(evaluated("f32", "2 * -0X3F800000").answer) == 0xc0000000);
  CHECK(bits_of(evaluated("f32", "abs(-NaN(0x2a))").answer) == 0x7fc0002a);
}

TEST_CASE("an error too small to measure is left out, and not given as zero") {
  for (const char* text : {"1 + 1e-200", "1e-9999999"}) {
    const Evaluation::Step last = evaluated("f64", text).steps.back();
    CHECK((last.answer.flags & flag::inexact) != 0);
    CHECK(last.error.amount.empty());
  }
}

TEST_CASE("a call that is not of the format's own function is an error that says why") {
  const auto refusal = [](const char* format, const char* text) {
    return testbench::error_from([&] { evaluated(format, text); });
  };
  testbench::check_has(refusal("f64", "f32_add(1, 2)"), "f64 has no function 'f32_add'");
  testbench::check_has(refusal("d64", "dpd_add(1, 2)"), "d64 has no function 'dpd_add'");
  testbench::check_has(refusal("f64", "to_f32(1)"), "f64 has no function 'to_f32'");
  testbench::check_has(refusal("f64", "sqr(2)"), "did you mean 'sqrt'");
  testbench::check_has(refusal("f64", "pown(2)"), "pown takes 2 arguments, not 1");
  testbench::check_has(refusal("f64", "lt(1, 2)"), "the result of lt is no f64");
}

TEST_CASE("a faulty expression is an error, however deep") {
  for (const char* text : {"", "1 +", "(1", "1 2", "x", "sqrt(1, 2)", "lt(1, 2)", "1 $", "nan(", "-"}) {
    CHECK_THROWS_AS(evaluated("f32", text), InputError);
  }
  CHECK_THROWS_AS(evaluated("f32", std::string(100'000, '(')), InputError);
  CHECK_THROWS_AS(evaluated("f32", std::string(100'000, '-')), InputError);
}

TEST_CASE("a format's description has its range and its digits") {
  const auto described = [](const char* format) {
    std::string text;
    for (const Property& property : properties_of(ieee754::parse_type(format).value())) {
      text += fmt::format("{} {}\n", property.name, property.value);
    }
    return text;
  };
  for (const char* part : {"largest 1.7976931348623157e+308", "smallest_subnormal 5e-324", "digits_kept 15\n",
                           "digits_to_read_back 17\n"}) {
    testbench::check_has(described("f64"), part);
  }
  testbench::check_has(described("ocp_e4m3"), "largest 448");
  testbench::check_has(described("d32"), "largest 9.999999e+96");
}

}  // namespace
}  // namespace fpusim::analysis
