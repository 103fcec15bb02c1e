#include <algorithm>

#include "cli/tests/desk.hpp"

namespace fpusim::cli {

TEST_CASE("calc gives the bits and flags of every kind of operation") {
  const Desk desk;
  const auto gives = [&](const std::string& arguments, const std::string& bits, const std::vector<std::string>& flags) {
    const nlohmann::json result = desk.json("fpusim calc " + arguments);
    INFO(arguments);
    CHECK(result["bits"] == bits);
    CHECK(result["flags"] == flags);
  };
  gives("f32_div 1 3 --round rtz", "3eaaaaaa", {"inexact"});
  gives("f32_div 1 3 --round -rmax --engine rtl", "3eaaaaab", {"inexact"});
  gives("f32_div -0x1p3 0x00000000", "ff800000", {"divide_by_zero"});
  gives("f32_sub -inf -inf --profile x86", "ffc00000", {"invalid"});
  gives("f64_to_i32 -2.5 --round rod --exact", "fffffffd", {"inexact"});
  gives("f32_to_ocp_e4m3_sat 1e6", "7e", {"overflow", "inexact"});
  gives("f32_mul 0x1p-100 0x1p-30 --ftz", "00000000", {"underflow", "inexact"});
  gives("f32_mul 0x1p100 0x1p100 --trap overflow", "43800000", {"overflow"});
  gives("extF80_div 1 3 --precision 32", "3ffdaaaaab0000000000", {"inexact"});
  gives("d64_mul 1.20 3", "3180000000000168", {});
  gives("f32_exp 1", "402df854", {"inexact"});
  gives("f32_sum 1e20 1 -1e20", "3f800000", {});
  gives("f32_dot 1e20 1 2 3 -1e20 1", "40c00000", {});
  gives("f32 'pown(2, -1 - 2) + scaleB(1, 1)'", "40080000", {});
  gives("f16 '2048 + 1 + 1'", "6800", {"inexact"});
  gives("f16 '2048 + 1 + 1' --intermediate f32", "6801", {});
  CHECK(desk.json("fpusim calc f32_scaledProd 0x1p100 0x1p100 3")["scale"] == 201);
  CHECK(desk.json("fpusim calc e6m9")["max_exponent"] == 31);
}

TEST_CASE("calc explains a division in a line for each cycle, and its JSON keeps every field") {
  const Desk desk;
  const ProcessResult result = desk.shell("fpusim calc f32_div 1 3 --explain");
  CHECK_HAS(result.output, "\n  cycle  2:  remainder_sum 0x");
  CHECK_HAS(result.output, "The stages give 0x3eaaaaab with flags inexact, as does the golden library.");
  const nlohmann::json stages = desk.json("fpusim calc f32_add 1 2 --explain")["stages"];
  REQUIRE(stages.size() == 6);
  for (const nlohmann::json& stage : stages) CHECK(stage["fields"].contains("invalid"));
}

TEST_CASE("a design that the golden library ignores draws a warning") {
  const Desk desk;
  CHECK_HAS(desk.shell("fpusim calc f32_mul 1e-40 1 --set fpu.flush_subnormals=true").errors, "no effect");
  CHECK_HAS(
      desk.shell("fpusim vectors gen --op f32_add --count 5 | fpusim vectors check --op f32_add --config micro").errors,
      "no effect");
  CHECK(desk.shell("fpusim calc f32_mul 3 5 --config micro --engine stages").errors.empty());
}

TEST_CASE("calc says what is wrong with its words") {
  const Desk desk;
  desk.check_refused("fpusim calc f32_add 1", "takes 2 values, not 1");
  desk.check_refused("fpusim calc f32_ad 1 2", "did you mean 'f32_add'");
  desk.check_refused("fpusim calc f32_add 1,5 2", "'1,5' is no f32");
  desk.check_refused("fpusim calc f32_add 0x123456789 2", "is not 32 bits");
  desk.check_refused("fpusim calc f32_dot 1 2 3", "pairs of values");
  desk.check_refused("fpusim calc f32_sum 1 2 --engine rtl", "need one operation");
  desk.check_refused("fpusim calc 'pown(2, 0.5)'", "a whole number");
  desk.check_refused("fpusim calc '(1 + 2'", "expected )");
  desk.check_refused("fpusim calc f128_add 1 2 --explain", "--config quad");
}

TEST_CASE("vectors check accepts what vectors gen writes, through a pipe and on each engine") {
  const Desk desk;
  const auto round_trip = [&](const std::string& options, const std::string& engine = "golden") {
    const nlohmann::json result = desk.json("fpusim vectors gen --count 500 " + options +
                                            " | fpusim vectors check --engine " + engine + " " + options);
    CHECK(result["checked"] == 500);
    CHECK(result["mismatches"] == 0);
  };
  for (const char* engine : {"golden", "stages", "rtl"}) {
    round_trip("--op f64_mulAdd --round rmm", engine);
    round_trip("--op f32_to_ui32 --exact", engine);
  }
  for (const char* name :
       {"f256_div", "e6m9_rem", "extF80_sqrt", "d128_dpd_quantize", "f32_pown", "bf16_bf16_f32_mulAdd"})
    round_trip(std::string("--profile arm --op ") + name);
  round_trip("--op f32_mul --trap overflow,underflow");
}

TEST_CASE("vectors check finds vectors that were made under another option") {
  const Desk desk;
  for (const char* option : {"--round rup", "--tininess before", "--profile x86", "--trap overflow"}) {
    const nlohmann::json result = desk.json(
        std::string("fpusim vectors gen --op f32_mul --count 20000 ") + option + " | fpusim vectors check --op f32_mul",
        1);
    CHECK(result["mismatches"] > 0);
    CHECK(result["first_mismatches"][0]["line"] > 0);
  }
}

TEST_CASE("FPgen files may be joined into one stream, but other text among their lines is an error") {
  const Desk desk;
  desk.write("a.fptest",
             "Floating point tests: Add\nCopyright\n----\n\nb32+ =0 +1.000000P0 +1.000000P0 -> +1.000000P1\n");
  desk.write("b.fptest", "Decimal floating point tests: Multiply\n\nd64* =0 +120e-2 +2e0 -> +240e-2\n");
  CHECK(desk.json("cat a.fptest b.fptest a.fptest | fpusim vectors check")["checked"] == 3);
  desk.check_refused("(cat a.fptest; echo Copyright) | fpusim vectors check", "standard input:6: expected");
}

TEST_CASE("vectors gen repeats for a seed, and writes every input if asked") {
  const Desk desk;
  const std::string command = "fpusim vectors gen --op f16_add --count 100 --seed ";
  CHECK(desk.shell(command + "5").output == desk.shell(command + "5").output);
  CHECK(desk.shell(command + "5").output != desk.shell(command + "6").output);
  CHECK(desk.shell("fpusim vectors gen --op ocp_e4m3_mul --exhaustive --out all.txt").succeeded());
  CHECK(std::ranges::count(desk.read("all.txt"), '\n') == 65536);
}

TEST_CASE("vectors refuses bad input, no input, and what the design cannot do") {
  const Desk desk;
  desk.write("good.txt", "3F800000 3F800000 40000000 00\n");
  desk.write("bad.txt", "3F800000 3F800000 40000000 00\n3F800000 3F80000G 40000000 00\n");
  desk.write("unjudged.fptest", "b32?- =0 Q -> 0x0\n");
  desk.check_refused("fpusim vectors check --op f32_add bad.txt", "bad.txt:2: operand 2");
  desk.check_refused("fpusim vectors check --op f64_add good.txt", "good.txt:1: ");
  desk.check_refused("fpusim vectors check good.txt", "give it with --op");
  desk.check_refused("fpusim vectors check --op f32_add", "there are no vectors");
  desk.check_refused("fpusim vectors check --op f32_add missing.txt", "missing.txt");
  desk.check_refused("fpusim vectors check unjudged.fptest", "no line could be judged");
  desk.check_refused("fpusim vectors check --op f32_rem --engine stages good.txt", "no instruction");
  desk.check_refused("fpusim vectors check --op f32_add --engine rtl --round rod good.txt", "odd");
  desk.check_refused("fpusim vectors check --op f32_add --engine rtl --tininess before good.txt", "tininess");
  desk.check_refused("fpusim vectors check --op f32_add --engine rtl --trap overflow good.txt", "no traps");
  desk.check_refused("fpusim vectors gen --op f64_add --exhaustive", "too many inputs");
}

}  // namespace fpusim::cli
