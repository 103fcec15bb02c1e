#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cstdlib>

#include "cmake/test_needs.hpp"
#include "support/process.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"
#include "testbench/tests/messages.hpp"
#include "testbench/vectors/check.hpp"
#include "testbench/vectors/generate.hpp"

namespace fpusim::testbench {
namespace {

using ieee754::Rounding;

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

}  // namespace
}  // namespace fpusim::testbench
