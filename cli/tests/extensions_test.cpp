// Zcmp and Zfinx, as a user meets them.
#include <nlohmann/json.hpp>

#include "cli/tests/program.hpp"
#include "cmake/test_needs.hpp"

namespace fpusim::cli {
namespace {

const std::string with_zdinx = " --set fpu.extensions=zfinx,zdinx --set host.xlen=32 --set fma.addend_delay=2";

nlohmann::json json_of(const Scratch& scratch, const std::string& arguments, int status = 0) {
  const ProcessResult result = scratch.shell("fpusim " + arguments + " --json out.json");
  REQUIRE_MESSAGE(result.exit_code == status, result.errors);
  return nlohmann::json::parse(scratch.read("out.json"));
}

TEST_CASE("every report counts a Zcmp instruction once") {
  const Scratch scratch;
  scratch.write("a.s", "cm.push {ra, s0-s3}, -48\ncm.mvsa01 s0, s1\ncm.mva01s s1, s0\ncm.pop {ra, s0-s3}, 48\n");
  const nlohmann::json json = json_of(scratch, "run a.s --iterations 10 --hot-spots");
  CHECK(json.at("instructions") == 40);
  CHECK(json.at("cycles") == 10 * (6 + 2 + 2 + 6));
  CHECK((json.at("mix").at("store") == 10 && json.at("mix").at("load") == 10));
  CHECK(json.at("hot_instructions").at(0).at("instruction") == "cm.push {ra, s0-s3}, -48");
  CHECK(json.at("hot_instructions").at(0).at("executions") == 10);
}

TEST_CASE("C is compiled to use the FPU of a Zfinx design" * needs("clang-19", !find_program("clang-19").empty())) {
  const Scratch scratch;
  scratch.write("a.c", R"(volatile float a = 1.5f, b = 2.0f, c = 1.0f;
      void _start(void) {
        register long status __asm__("a0") = (long)(a * b + c);
        register long call __asm__("a7") = 93;
        __asm__ volatile("ecall" : : "r"(status), "r"(call));
      })");
  const nlohmann::json json = json_of(scratch, "run a.c --set host.kind=in_order --set fpu.extensions=zfinx", 1);
  CHECK((json.at("exit_code") == 4 && json.at("fp_instructions") == 2));
}

TEST_CASE("model, RTL and golden results agree with Zdinx's pairs on both hosts") {
  const Scratch scratch;
  const std::string command = "cosim --random 20000" + with_zdinx + " --set host.kind=";
  for (const std::string options : {"in_order", "out_of_order --stress", "in_order --compare results"}) {
    const nlohmann::json json = json_of(scratch, command + options);
    CHECK(json.at("mismatches") == 0);
    CHECK(json.at("compared").at("results") > 3000);
  }
}

TEST_CASE("--trap shows the numbers in a Zfinx instruction's registers") {
  const Scratch scratch;
  scratch.write("a.s", "li a0, -3\nfcvt.d.w a2, a0\nli a4, 0\nli a5, 0\nfdiv.d a6, a2, a4\n");
  const ProcessResult result =
      scratch.shell("fpusim run a.s --trap divide_by_zero --set host.kind=in_order" + with_zdinx);
  CHECK_HAS(result.errors, "fdiv.d a6, a2, a4");
  CHECK_HAS(result.errors, "0xc008000000000000  -3");
  CHECK_HAS(result.errors, "0xfff0000000000000  -inf");
}

}  // namespace
}  // namespace fpusim::cli
