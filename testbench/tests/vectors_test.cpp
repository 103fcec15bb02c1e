#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cstdlib>

#include "cmake/test_needs.hpp"
#include "support/process.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"
#include "testbench/vectors/calculate.hpp"
#include "testbench/vectors/check.hpp"
#include "testbench/vectors/expression.hpp"
#include "testbench/vectors/generate.hpp"

namespace fpusim::testbench {
namespace {

using ieee754::Rounding;
namespace flag = ieee754::flag;

struct Checked {
  CheckReport report;
  std::string text;  // the mismatches, or the error
};

Checked check_text(std::string_view contents, CheckOptions options, VectorEngine& engine) {
  const TemporaryFolder folder;
  Checked checked;
  options.show = [&](const VectorMismatch& mismatch) { checked.text += describe(mismatch, engine.name()); };
  try {
    Checker checker(options, engine);
    checker.check(folder.write("v", contents));
    checked.report = checker.finish();
  } catch (const InputError& error) {
    checked.text += error.what();
  }
  return checked;
}

Checked check_text(std::string_view contents, const char* operation = nullptr, std::string_view engine = "golden") {
  CheckOptions options;
  if (operation != nullptr) options.operation = operation_named(operation);
  return check_text(contents, options, *make_vector_engine(engine));
}

std::string generated(const Setting& setting, const GenerateOptions& options) {
  const TemporaryFolder folder;
  OutputFile output(folder.path() / "v");
  generate_vectors(setting, options, output);
  output.commit();
  return read_text(folder.path() / "v");
}

void check_has(const std::string& text, std::string_view part) {
  CHECK_MESSAGE(text.find(part) != std::string::npos, text, " lacks ", std::string{part});
}

template <class Action>
std::string error_from(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

Calculation calculated(const char* operation, const std::vector<std::string>& values) {
  return calculate({operation_named(operation)}, values, *make_vector_engine("golden"));
}

Evaluation evaluated(const char* format, std::string_view text, const char* wider = nullptr, bool contract = false) {
  return evaluate_expression(text, {ieee754::parse_type(format).value(),
                                    ieee754::parse_type(wider != nullptr ? wider : format).value(),
                                    {},
                                    contract});
}

std::uint64_t bits_of(const Answer& answer) {
  return static_cast<std::uint64_t>(answer.value);
}

TEST_CASE("lines are read in either case, with any spacing, comments and line endings") {
  const Checked checked = check_text(
      "\xef\xbb\xbf# sums\r\n3F800000 33800000 3F800000 01\r\n\r\n\t3f800000  0x3f800000\t40000000 00 // two\r\n"
      "7F800000 ff800000 7FC00000 10",
      "f32_add");
  CHECK(checked.text.empty());
  CHECK(checked.report.checked == 3);
}

TEST_CASE("a mismatch is shown decoded, with its line, its distance and the option that would cure it") {
  const Checked checked = check_text("3F800000 3F800000 40000000 00\n3F800000 33800000 3F800001 01\n", "f32_add");
  CHECK(checked.report.mismatches == 1);
  for (const char* part : {"v:2: f32_add rne", "0x3f800001  1.0000001", "0x1p-24", "1 ulp apart"}) {
    check_has(checked.text, part);
  }
  CHECK(checked.report.cures == std::vector<std::string>{"--round rup", "--round rmm", "--round rod"});
  check_has(check_text("80000001 00000000 00000002 02\n", "f32_add").text,
            "3 ulps apart; the flags differ in underflow");
}

TEST_CASE("a NaN's bits count, unless any will do") {
  const char* line = "7F800000 FF800000 FFC00000 10\n";
  CHECK(check_text(line, "f32_add").report.cures == std::vector<std::string>{"--profile x86"});
  const CheckOptions lenient{.operation = operation_named("f32_add"), .any_nan = true};
  CHECK(check_text(line, lenient, *make_vector_engine("golden")).text.empty());
  CHECK(check_text("7F800000 FF800000 7F800001 10\n", lenient, *make_vector_engine("golden")).report.mismatches == 1);
}

TEST_CASE("a malformed line is an error with its number, and so is having no vectors") {
  const std::string good = "3F800000 3F800000 40000000 00\n";
  check_has(check_text(good + "3F800000 3F800000 40000000\n", "f32_add").text, "v:2: a line of f32_add has 4 fields");
  check_has(check_text(good + "3F800000 3F800000 40000000 20\n", "f32_add").text, "v:2: the flags of f32_add must fit");
  check_has(check_text(good + "3F800000 3F800000 40000000 0", "f32_add").text, "cut short");
  check_has(check_text(good, "f64_add").text, "v:1: operand 1 of f64_add must be 16 hexadecimal digits");
  check_has(check_text("3F800000 3F800000 2 00\n", "f32_eq").text, "must fit 1 bit");
  check_has(check_text(good).text, "--op");
  for (const char* empty : {"", "# nothing\n\n"}) check_has(check_text(empty, "f32_add").text, "no vectors");
}

TEST_CASE("no character but a hexadecimal digit is taken for one") {
  const auto golden = make_vector_engine("golden");
  for (int code = 1; code < 256; ++code) {
    std::string line = "3F800000 3F800000 40000000 00\n";
    line[9 + code % 8] = static_cast<char>(code);
    const Checked checked = check_text(line, {.operation = operation_named("f32_add")}, *golden);
    CHECK_MESSAGE((checked.report.checked == 1) == (std::isxdigit(code) != 0), code);
  }
  // In any column of a line whose fields are longer and shorter than one load.
  const std::string good = "3FFF8000000000000000 3F800000 00\n";
  for (std::size_t column = 0; column + 1 < good.size(); ++column) {
    for (const char wrong : {'/', ':', '@', 'G', '`', 'g', '\xb0'}) {
      const std::string line = std::string(good).replace(column, 1, 1, wrong);
      CHECK_MESSAGE(check_text(line, {.operation = operation_named("extF80_to_f32")}, *golden).report.checked == 0,
                    line);
    }
  }
}

TEST_CASE("what is written reads back at any width, and a changed digit is noticed") {
  for (const char* name :
       {"e2m2_add", "tf32_mulAdd", "extF80_div", "f128_to_i64", "f512_sqrt", "f16_class", "d64_add"}) {
    INFO(name);
    std::string text = generated({operation_named(name)}, {.count = 300});
    const Checked checked = check_text(text, name);
    CHECK(checked.text.empty());
    CHECK(checked.report.checked == 300);
    char& last_of_result = text[text.size() - 5];
    last_of_result = last_of_result == '0' ? '1' : '0';
    CHECK(check_text(text, name).report.mismatches == 1);
  }
  CHECK(generated({operation_named("e2m1_negate")}, {.exhaustive = true}).starts_with("0 8 00\n1 9 00\n"));
  CHECK_THROWS_AS(generated({operation_named("f32_add")}, {.exhaustive = true}), InputError);
}

TEST_CASE("the stages and the RTL give the golden answers for each operation that has an instruction") {
  for (const char* kind : {"stages", "rtl"}) {
    const auto engine = make_vector_engine(kind);
    int taken = 0;
    for (const std::string& name : ieee754::Operation::known_names()) {
      if (name.starts_with('d') || name.starts_with("ocp") || name.starts_with("f256")) continue;
      const Setting setting{operation_named(name), {.rounding = static_cast<Rounding>(taken % 5)}, true};
      if (!engine->refusal(setting).empty()) continue;
      ++taken;
      const Checked checked =
          check_text(generated(setting, {.count = 300}), {setting.operation, setting.env, true}, *engine);
      CHECK_MESSAGE(checked.text.empty(), checked.text);
    }
    // In each of three formats, 21 functions and 12 conversions with integers; and 8 between formats.
    CHECK(taken == 3 * (21 + 12) + 8);
  }
}

TEST_CASE("a design refuses what it has no instruction or mode for") {
  const auto stages = make_vector_engine("stages");
  const ieee754::Operation add = operation_named("f32_add");
  check_has(stages->refusal({operation_named("f32_rem")}), "no instruction");
  check_has(stages->refusal({operation_named("f128_add")}), "--config quad");
  check_has(stages->refusal({operation_named("f32_to_i32")}), "--exact");
  check_has(stages->refusal({add, {.rounding = Rounding::odd}}), "round-to-odd");
  check_has(stages->refusal({add, {.profile = ieee754::Profile::x86}}), "profile");
  check_has(stages->refusal({add, {.tininess = ieee754::Tininess::before_rounding}}), "tininess");
  check_has(stages->refusal({add, {.flush_to_zero = true}}), "flush");
  CHECK(stages->refusal({operation_named("e8m23_add")}).empty());
}

TEST_CASE("FPgen's lines carry their own modes and traps, and what cannot be judged is counted by reason") {
  const char* text =
      "A heading\n\n"
      "b32+ > +1.000000P0 +1.000000P-30 -> +1.000001P0 x\n"
      "b32* =0 +1.000001P-126 +1.7FFFFEP-1 -> +1.000000P-126 xu\n"  // tiny only before rounding
      "b32* =0 o +1.000000P100 +1.000000P100 -> +1.000000P8 o\n"
      "b32V =0 i -Inf -> # i\n"
      "d64* =0 +120e-2 +2e0 -> +240e-2\n"
      "b32+ =0 Q S -> Q\n"
      "b32?- =0 Q -> 0x1\n";
  const Checked golden = check_text(text);
  CHECK(golden.text.empty());
  CHECK(golden.report.checked == 5);
  CHECK(golden.report.skipped.size() == 2);
  const Checked stages = check_text(text, nullptr, "stages");
  CHECK(stages.text.empty());
  CHECK(stages.report.checked == 2);
  CHECK(stages.report.skipped_count() == 5);

  CHECK(check_text("d64* =0 +120e-2 +2e0 -> +24e-1\nb32+ =0 Q S -> +Zero\nb32+ =0 S Q -> Q\n").report.mismatches == 3);
  check_has(check_text("b32+ =0 Q Q -> Q\nb32+ =0 +1.800000P0 Q -> Q\n").text, "v:2: '+1.800000P0' is no f32");
  check_has(check_text("b32+ =0 Q Q -> Q\nb32+ =0 Q\n").text, "v:2: expected");
  check_has(check_text("b32?- =0 Q -> 0x1\n").text, "no line could be judged");
}

TEST_CASE("a comment neither decides the kind of a file nor spoils a line of FPgen's") {
  CHECK(check_text("3F800000 3F800000 40000000 00  # 1 + 1 -> 2\n", "f32_add").report.checked == 1);
  std::string text;
  for (int line = 0; line < 200; ++line) text += "# a long licence\n";
  text += "b32+ =0 Q Q -> Q # quiet\nb32V =0 -Inf -> Q i// a -> b\nb32V =0 i -Inf -> # i # trapped\n";
  const Checked checked = check_text(text);
  CHECK(checked.text.empty());
  CHECK(checked.report.checked == 3);
}

TEST_CASE("FPgen's lines are selected by what an operation is, and a format or a number that is none is an error") {
  const std::string good = "b32+ =0 Q Q -> Q\n";
  CHECK(check_text(good + "b32* =0 Q Q -> Q\n", "e8m23_add").report.checked == 1);
  check_has(check_text(good + "b999rfi =0 Q -> Q\n").text, "v:2: unknown operation 'b999rfi'");
  check_has(check_text(good + "b32A =0 +1.000000P+-1 -> +1.000000P-1\n").text, "v:2: '+1.000000P+-1' is no f32");
  check_has(check_text(good + "b32+ =0 +1.00").text, "cut short");
}

TEST_CASE("an unknown operation gets the nearest name, or the limits of a format") {
  const auto refusal = [](const char* name) { return error_from([&] { operation_named(name); }); };
  check_has(refusal("e6m9_ad"), "did you mean 'e6m9_add'");
  check_has(refusal("f32_dott"), "did you mean 'f32_dot'");
  check_has(refusal("f32_dot"), "only `fpusim calc`");
  check_has(refusal("e30m5_add"), "no format e30m5. In eXmY, X is from 2 to 23 and Y from 1 to 507");
  check_has(refusal("f32_to_f1024"), "no format f1024");
}

TEST_CASE("all of FPgen passes but for its known departures" * needs_variable("FPUSIM_TEST_DATA")) {
  const auto golden = make_vector_engine("golden");
  Checker checker({}, *golden);
  for (const auto& entry :
       std::filesystem::directory_iterator(fmt::format("{}/vectors/fpgen", std::getenv("FPUSIM_TEST_DATA")))) {
    if (entry.path().extension() == ".fptest") checker.check(entry.path());
  }
  const CheckReport report = checker.finish();
  CHECK(report.mismatches == 0);
  CHECK(report.checked + report.skipped_count() == 89'600 + 26'346);
  for (const char* count : {" 182 skipped", " 6 skipped", " 751 skipped"}) check_has(describe(report), count);
}

TEST_CASE("TestFloat's vectors pass, and it accepts ours" * needs_variable("FPUSIM_TESTFLOAT")) {
  const std::string program = fmt::format("{}/testfloat_", std::getenv("FPUSIM_TESTFLOAT"));
  for (const char* name : {"f16_add", "f32_div", "f64_to_f32", "extF80_sqrt", "f128_lt", "f64_to_ui32"}) {
    INFO(name);
    const Checked checked = check_text(run_process({program + "gen", name}).output, name);
    CHECK(checked.text.empty());
    const TemporaryFolder folder;
    const auto ours = folder.write("v", generated({operation_named(name)}, {.count = 5000}));
    check_has(run_process({program + "ver", "-checkAll", name}, {.input = ours}).output, "In 5000 tests, no errors");
  }
}

TEST_CASE("calc reads decimal, hexadecimal floats and bits, and shows fields and exact values") {
  const Calculation sum = calculated("f32_mulAdd", {"0.1", "0x1.4p3", "0xbf80_0000"});
  CHECK(bits_of(sum.answer) == 0x32800000);
  for (const char* part :
       {"0.100000001490116119384765625", "exponent 0x7b (2^-4), fraction 0x4ccccd: normal", "rounded"}) {
    check_has(sum.text, part);
  }
  CHECK(bits_of(calculated("i32_to_f32", {"-2147483648"}).answer) == 0xcf000000);
  check_has(calculated("f64_to_i32", {"-2.5"}).text, "result  -2\n");
  check_has(calculated("d64_mul", {"1.20", "2"}).text, "result  2.40\n");
  for (const char* bad : {"", "one", "0x", "0x100000000", "-0x3f800000", "1.5f"}) {
    CHECK_THROWS_AS(calculated("f32_sqrt", {bad}), InputError);
  }
  for (const char* bad : {"2147483648", "1.5", "--1"}) CHECK_THROWS_AS(calculated("i32_to_f32", {bad}), InputError);
  CHECK_THROWS_AS(calculated("f32_add", {"1"}), InputError);
}

TEST_CASE("an explanation goes through the six stages to the golden answer") {
  const Explanation explanation = explain_stages({operation_named("f32_add")}, {0x3f800000, 0x33820000}, {});
  CHECK(explanation.agrees);
  for (const char* part :
       {"fadd.s", "\nunpack:", "\nalign:", "\nmultiply_add:", "\nnormalize:", "\nround:", "\nflag:", "0x3f800001"}) {
    check_has(explanation.text, part);
  }
  CHECK_THROWS_AS(explain_stages({operation_named("f32_rem")}, {}, {}), InputError);
}

TEST_CASE("an expression rounds each number and each operation, and gives the errors") {
  const Evaluation evaluation = evaluated("f64", "(0.1 + 0.2) - 0.3");
  CHECK(bits_of(evaluation.answer) == 0x3c90000000000000);
  CHECK(evaluation.answer.flags == flag::inexact);
  REQUIRE(evaluation.steps.size() == 5);
  CHECK(evaluation.steps[0].error.amount == "5.55e-18");
  CHECK(evaluation.steps[2].error.ulps == "0.5");
  CHECK(evaluation.steps[4].error.ulps.empty());
  check_has(describe(evaluated("d64", "0.1 + 0.2 - 0.3"), ieee754::parse_type("d64").value()), "result  0.0\n");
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
    return error_from([&] { evaluated(format, text); });
  };
  check_has(refusal("f64", "f32_add(1, 2)"), "f64 has no function 'f32_add'");
  check_has(refusal("d64", "dpd_add(1, 2)"), "d64 has no function 'dpd_add'");
  check_has(refusal("f64", "to_f32(1)"), "f64 has no function 'to_f32'");
  check_has(refusal("f64", "sqr(2)"), "did you mean 'sqrt'");
  check_has(refusal("f64", "pown(2)"), "pown takes 2 arguments, not 1");
  check_has(refusal("f64", "lt(1, 2)"), "the result of lt is no f64");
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
    check_has(described("f64"), part);
  }
  check_has(described("ocp_e4m3"), "largest 448");
  check_has(described("d32"), "largest 9.999999e+96");
}

}  // namespace
}  // namespace fpusim::testbench
