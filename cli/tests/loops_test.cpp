// Loops, their bounds, and FLOP a cycle.
#include <fmt/core.h>

#include "cli/tests/desk.hpp"
#include "support/random.hpp"

namespace fpusim::cli {
namespace {

nlohmann::json run_list(const std::string& list, const std::string& options) {
  const Desk desk;
  desk.write("list.s", list + '\n');
  return desk.json("fpusim run list.s --hot-spots " + options);
}

std::string mnemonics_of(const nlohmann::json& recurrence) {
  std::string text;
  for (const nlohmann::json& link : recurrence["instructions"]) {
    const std::string instruction = link["instruction"];
    text += instruction.substr(0, instruction.find(' ') + 1);
  }
  return text;
}

TEST_CASE("a loop's bounds and its FLOP are those derived by hand") {
  const nlohmann::json run =
      run_list("fmul.d f4, f5, f5; fmadd.d f1, f4, f2, f1; fsgnjn.d f1, f1, f1; addi a0, a0, 1", "--iterations 1000");
  REQUIRE(run["loops"].size() == 1);
  const nlohmann::json& bounds = run["loops"][0]["bounds"];
  CHECK(run["loops"][0]["passes"] == 1000);
  CHECK(bounds["recurrence"]["cycles"] == 7);
  CHECK(mnemonics_of(bounds["recurrence"]) == "fmadd.d fsgnjn.d ");
  CHECK(bounds["unit"] == nlohmann::json{{"name", "fma"}, {"cycles", 2}});
  CHECK(bounds["issue"]["cycles"] == 4);
  CHECK(run["flop"] == 3000);
  CHECK(run["peak_flop_per_cycle"] == 2);
}

TEST_CASE("a recurrence that takes two passes to come round costs half its latency in each") {
  const nlohmann::json run = run_list("fadd.d f3, f1, f9; fmv.d f1, f2; fmv.d f2, f3", "--iterations 100");
  const nlohmann::json& recurrence = run["loops"][0]["bounds"]["recurrence"];
  CHECK(recurrence["passes"] == 2);
  CHECK(recurrence["cycles"] == (6 + 1 + 1) / 2);
}

TEST_CASE("a loop that is one chain takes the cycles of its recurrence, whatever the design") {
  for (const std::string design :
       {"--set fpu.bypass=false", "--set fma.addend_delay=2", "--config u74", "--config rocket", "--config c906",
        "--config c910", "--set host.kind=out_of_order"}) {
    for (const std::string list :
         {"fmadd.d f4, f2, f3, f1; fmadd.d f1, f2, f3, f4", "fmul.d f2, f1, f3; fmv.x.d a0, f2; fmv.d.x f1, a0"}) {
      INFO(design, ": ", list);
      const nlohmann::json loop = run_list(list, "--iterations 5000 " + design)["loops"][0];
      CHECK(loop["cycles_per_pass"].get<double>() ==
            doctest::Approx(loop["bounds"]["recurrence"]["cycles"].get<double>()).epsilon(0.01));
    }
  }
}

TEST_CASE("no random loop runs faster than a bound, or than the peak") {
  Random random(2);
  for (int trial = 0; trial < 24; ++trial) {
    std::string list;
    for (int i = random.between(1, 12); i > 0; --i) {
      const char* name = std::array{"fadd.d", "fmul.d", "fmin.d", "fsgnj.d", "fdiv.d"}[random.between(0, 4)];
      const int rd = random.between(0, 5), rs1 = random.between(0, 7), rs2 = random.between(0, 7);
      list += fmt::format("{} f{}, f{}, f{}\n", name, rd, rs1, rs2);
    }
    const std::string design = std::array{"default", "wide", "u74", "cva6", "c910", "quad"}[trial % 6];
    INFO(design, "\n", list);
    const nlohmann::json run = run_list(list, "--iterations 5000 --config " + design);
    for (const nlohmann::json& bound : run["loops"].at(0)["bounds"]) {
      if (!bound.is_null()) CHECK(run["loops"][0]["cycles_per_pass"] >= 0.99 * bound["cycles"].get<double>());
    }
    CHECK(run["flop_per_cycle"] <= run["peak_flop_per_cycle"]);
  }
}

TEST_CASE("independent multiply-adds reach the peak, which the issue width and the write ports limit too") {
  std::string list;
  for (int rd = 0; rd < 24; ++rd) list += fmt::format("fmadd.d f{}, f30, f30, f31\n", rd);
  for (const auto& [settings, peak] : {std::pair("fpu.write_ports=1", 2), std::pair("fpu.write_ports=2", 4)}) {
    const nlohmann::json run =
        run_list(list, std::string("--iterations 500 --set fma.count=2 --set host.issue_width=2 --set ") + settings);
    CHECK(run["peak_flop_per_cycle"] == peak);
    CHECK(run["flop_per_cycle"].get<double>() ==
          doctest::Approx(run["peak_flop_per_cycle"].get<double>()).epsilon(0.01));
  }
}

TEST_CASE("nested loops are told apart, with a block out of line, an entry in the middle and a call") {
  const nlohmann::json run = run_list(R"(
    .globl _start
    _start: li s0, 10
    outer:  li s1, 21; j test
    inner:  andi t1, s1, 3; beqz t1, rare
    back:   fadd.d f1, f1, f2
    test:   addi s1, s1, -1; bnez s1, inner
            call leaf; addi s0, s0, -1; bnez s0, outer
            li a0, 0; li a7, 93; ecall
    rare:   fmul.d f3, f2, f2; j back
    leaf:   ret)",
                                      "");
  REQUIRE(run["loops"].size() == 2);
  const nlohmann::json &inner = run["loops"][0], &outer = run["loops"][1];
  CHECK(inner["place"] == "test");
  CHECK(inner["depth"] == 1);
  CHECK(inner["passes"] == 210);
  CHECK(inner["flop"] == 200 + 50);
  CHECK(mnemonics_of(inner["bounds"]["recurrence"]) == "fadd.d ");
  CHECK(outer["passes"] == 10);
  CHECK(outer["has_calls"] == true);
  CHECK(outer["cycles"] == inner["cycles"].get<int>() + outer["own_cycles"].get<int>());
  CHECK(outer["bounds"]["recurrence"].is_null());
}

TEST_CASE("a loop takes in the cases of its jump table") {
  const nlohmann::json run = run_list(R"(
    .globl _start
    .type _start, @function
    _start: li s0, 100
    1:      andi t1, s0, 1; slli t1, t1, 3; lla t2, 2f; add t2, t2, t1; jr t2
    .option norvc
    2:      fadd.d f1, f2, f2; j 3f
            fmul.d f1, f2, f2
    3:      addi s0, s0, -1; bnez s0, 1b
            li a0, 0; li a7, 93; ecall)",
                                      "");
  REQUIRE(run["loops"].size() == 1);
  CHECK(run["loops"][0]["passes"] == 100);
  CHECK(run["loops"][0]["flop"] == 100);
}

}  // namespace
}  // namespace fpusim::cli
