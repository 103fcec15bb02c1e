// Suites: programs with options of their own, the ranking over them, and the kernels that are built in.
#include <cmath>

#include "cli/tests/desk.hpp"

namespace fpusim::cli {
namespace {

struct SuiteDesk : Desk {
  SuiteDesk() {
    write("chain.s", "fmadd.d f0, f1, f2, f0\n");
    write("divides.s", "fdiv.d f0, f1, f2\nfadd.d f3, f0, f1\n");
    write("sum.c", R"(#include <fpusim/region.h>
      #include <stdlib.h>
      double x[500];
      __attribute__((noinline)) void fill_ones(int n) { for (int i = 0; i < n; i++) x[i] = 1; }
      int main(int count, char** words) {
        const int n = count > 1 ? atoi(words[1]) : 100;
        fill_ones(n);
        double sum = 0;
        FPUSIM_BEGIN();
        for (int i = 0; i < n; i++) sum += x[i] / 3;
        FPUSIM_PIN(sum);
        FPUSIM_END();
        return sum < n / 4;
      })");
  }

  nlohmann::json cycles_of(const std::string& arguments) const {
    const ProcessResult result = shell("fpusim run --json - " + arguments);
    REQUIRE_MESSAGE(result.succeeded(), result.errors);
    return nlohmann::json::parse(result.output).at("cycles");
  }
};

TEST_CASE_FIXTURE(SuiteDesk, "a marked region takes the same cycles on every engine, translated or not") {
  for (const std::string host : {"simple", "in_order", "out_of_order"}) {
    const std::string run = "sum.c --marked --set host.kind=" + host;
    CHECK(cycles_of(run) == cycles_of(run + " --no-translate"));
    CHECK(cycles_of(run) == cycles_of(run + " --engine systemc"));
  }
  CHECK(json("fpusim run sum.c --marked").at("mix").at("fp_divide") == 100);
  check_refused("fpusim run chain.s --marked", "never reached FPUSIM_BEGIN()");
  check_refused("fpusim run sum.c --marked --function main", "give one of them");
}

TEST_CASE_FIXTURE(SuiteDesk, "each program of a sweep file has its own name, arguments, region and flags") {
  write("plan.toml", R"(arguments = ["40"]
    marked = true
    cflags = "-O1"
    programs = ["sum.c",
      {file = "sum.c", name = "long", arguments = ["400"], cflags = "-ffast-math"},
      {file = "sum.c", name = "fill", function = "fill_*"},
      {file = "chain.s", marked = false, arguments = [], iterations = 7}])");
  const auto points = json("fpusim sweep plan.toml").at("points");
  CHECK(points.at(1).at("program") == "long");
  CHECK(points.at(0).at("cycles") == cycles_of("sum.c --marked --cflags=-O1 -- 40"));
  CHECK(points.at(1).at("cycles") == cycles_of("sum.c --marked --cflags='-O1 -ffast-math' -- 400"));
  CHECK(points.at(2).at("cycles") == cycles_of("sum.c --function fill_ones --cflags=-O1 -- 40"));
  CHECK(points.at(3).at("cycles") == cycles_of("chain.s --iterations 7"));
}

TEST_CASE_FIXTURE(SuiteDesk, "the compiler and its flags vary like keys") {
  write("plan.toml", R"(programs = "sum.c"
    marked = true
    vary.compiler = ["riscv64-linux-gnu-gcc", "clang"]
    vary.cflags = ["", ["-O1", "-ffast-math"]])");
  const auto points = json("fpusim sweep plan.toml").at("points");
  REQUIRE(points.size() == 4);
  for (const auto& point : points) {
    const auto& values = point.at("values");
    CHECK(point.at("cycles") == cycles_of("sum.c --marked --compiler " + values.at("compiler").get<std::string>() +
                                          " --cflags ' " + values.at("cflags").get<std::string>() + "'"));
  }
  CHECK(points.at(1).at("cycles") < points.at(0).at("cycles"));
  const ProcessResult again =
      shell("fpusim sweep sum.c --marked --vary 'cflags=,-O1 -ffast-math' --baseline '-O1 -ffast-math'");
  CHECK_HAS(again.errors, "Nothing was left to time");
  CHECK_HAS(again.output, "against cflags=-O1 -ffast-math.");
  CHECK_HAS(shell("fpusim run chain.s --commit-log a.log; fpusim sweep a.log --vary cflags=-O1,-O2").errors,
            "a.log is not a source file");
}

TEST_CASE_FIXTURE(SuiteDesk,
                  "designs are ranked by the weighted geometric mean of their speed-ups, and ties share a rank") {
  write("plan.toml", R"(iterations = 30
    programs = ["chain.s", {file = "divides.s", weight = 3}]
    vary.fma.latency = [2, 4, 6]
    vary.div.bits_per_cycle = [1, 4]
    vary.convert.latency = [2, 3]
    baseline.fma.latency = 4)");
  const auto sweep = json("fpusim sweep plan.toml --baseline div.bits_per_cycle=4");
  const auto& baseline = sweep.at("baseline");
  CHECK(baseline == nlohmann::json{{"fma.latency", "4"}, {"div.bits_per_cycle", "4"}, {"convert.latency", "2"}});
  CHECK(sweep == json("fpusim sweep plan.toml --baseline 'fma.latency=4, div.bits_per_cycle=4'"));
  const auto speedup = [&](const nlohmann::json& values) {
    double product = 1;
    for (const auto& point : sweep.at("points")) {
      const double weighted = std::pow(point.at("cycles").get<double>(), point.at("program") == "chain.s" ? 1 : 3);
      product *= (point.at("values") == baseline ? weighted : 1) / (point.at("values") == values ? weighted : 1);
    }
    return std::pow(product, 0.25);
  };
  const auto& ranking = sweep.at("ranking");
  REQUIRE(ranking.size() == 12);
  for (std::size_t i = 0; i < ranking.size(); ++i) {
    CHECK(ranking[i].at("speedup") == doctest::Approx(speedup(ranking[i].at("values"))));
    CHECK(ranking[i].at("rank") == i / 2 * 2 + 1);  // neither program converts
    CHECK((i == 0 || ranking[i].at("speedup") <= ranking[i - 1].at("speedup")));
    double stacked = 0;
    for (const double part : ranking[i].at("cpi_stack")) stacked += part;
    CHECK(ranking[i].at("cpi") == doctest::Approx(stacked));
  }
  REQUIRE(sweep.at("effects").size() == 4);
  for (const auto& effect : sweep.at("effects")) {
    const std::string key = effect.at("key");
    double product = 1;
    for (const auto& entry : ranking) {
      if (entry.at("values").at(key) == effect.at("to")) product *= speedup(entry.at("values"));
      if (entry.at("values").at(key) == baseline.at(key)) product /= speedup(entry.at("values"));
    }
    CHECK(product == doctest::Approx(std::pow(effect.at("speedup").get<double>(), effect.at("pairs").get<double>())));
  }
}

TEST_CASE_FIXTURE(SuiteDesk, "a mean is never over fewer programs for one design than for another") {
  write("half.s", "fadd.h f0, f1, f2\n");
  write("traps.s", "ld a0, 0(zero)\n");
  const auto sweep = json("fpusim sweep chain.s half.s traps.s --vary 'fpu.extensions=[f,d],[f,d,zfh]'", 1);
  CHECK(sweep.at("programs").size() == 2);
  CHECK(sweep.at("ranking").size() == 1);
  CHECK(sweep.at("baseline").at("fpu.extensions") == "[f,d,zfh]");
  for (const char* note : {"traps.s is left out", "Not ranked", "The baseline would be"})
    CHECK_HAS(sweep.at("notes").dump(), note);
}

TEST_CASE_FIXTURE(SuiteDesk, "one command tells what a second multiply-add unit is worth on the suite") {
  const auto sweep = json("fpusim sweep suite --config wide --vary fma.count=1,2");
  CHECK(sweep.at("programs").size() == 12);
  CHECK(sweep.at("ok") == 24);
  const auto& best = sweep.at("ranking").at(0);
  CHECK(best.at("values").at("fma.count") == "2");
  CHECK(best.at("speedup") > 1);
  const auto& gemm = sweep.at("points").at(9);
  CHECK(gemm.at("cycles") == cycles_of("suite:gemm --config wide"));
  CHECK(gemm.at("mix").at("fp_multiply_add") == 48 * 48 * 48);
}

TEST_CASE_FIXTURE(SuiteDesk, "a mistake in a suite or a baseline is refused, with its place") {
  const std::vector<std::pair<std::string, std::string>> files{
      {"[[programs]]\nfile = 'chain.s'\nweight = 0", "plan.toml:3: programs.weight: expected a number"},
      {"[[programs]]\nfile = 'chain.s'\nweight = nan", "plan.toml:3: programs.weight: expected a number"},
      {"[[programs]]\nfiel = 'chain.s'", "plan.toml:2: programs.fiel: unknown key; did you mean 'file'?"},
      {"[[programs]]\nname = 'a'", "plan.toml:1: programs: a program needs its file"},
      {"programs = ['chain.s', {file = 'chain.s'}]", "two programs are called 'chain.s'"},
      {"programs = [{file = 'suite', name = 'a'}]", "keep their own names"},
      {"programs = 'suite:gem'", "plan.toml:1: programs: suite:gem: the suite has no such kernel; did you mean"},
      {"programs = 'sum.c'\nmarked = true\nfunction = 'main'", "plan.toml:3: function: this and `marked`"},
      {"programs = 'chain.s'\nbaseline = 'fma.count=1'", "plan.toml:2: baseline: no key is varied"}};
  for (const auto& [text, cause] : files) {
    write("plan.toml", text);
    check_refused("fpusim sweep plan.toml", cause);
  }
  const std::string sweep = "fpusim sweep chain.s --vary fma.interval=1,7 --baseline ";
  check_refused(sweep + "fma.interval=2", "fma.interval is one of 1, 7");
  check_refused(sweep + "fma.count=1", "a key that is varied: fma.interval");
  check_refused(sweep + "fma.interval=7", "cannot be built");
  check_refused("fpusim run suite", "name one kernel: suite:biquad");
}

}  // namespace
}  // namespace fpusim::cli
