// Each figure of --what-if must be that of a real run. analysis/tests/what_if_test.cpp tries many more designs.
#include "cli/tests/desk.hpp"

namespace fpusim::cli {
namespace {

// Gives the result of the command with --what-if.
nlohmann::json check_what_if(const Desk& desk, const std::string& command) {
  nlohmann::json result = desk.json(command + " --what-if");
  CHECK(result["cycles"] == desk.json(command)["cycles"]);
  REQUIRE(result["what_if"].size() >= 10);
  std::uint64_t last = 0;
  for (const nlohmann::json& row : result["what_if"]) {
    std::string settings;
    for (const nlohmann::json& setting : row["settings"]) settings += " --set " + setting.get<std::string>();
    CHECK_MESSAGE(desk.json(command + settings)["cycles"] == row["cycles"], command, settings);
    CHECK(std::exchange(last, row["cycles"].get<std::uint64_t>()) <= row["cycles"]);
  }
  return result;
}

void compile(const Desk& desk, const std::string& name, const std::string& source) {
  desk.write(name + ".c", source);
  const ProcessResult result = desk.run({"riscv64-linux-gnu-gcc", "-O2", "-static", "-o", name, name + ".c"});
  REQUIRE_MESSAGE(result.succeeded(), result.errors);
}

TEST_CASE("what-if puts first the change that a chain of multiply-adds needs") {
  const Desk desk;
  desk.write("chain.s", "fmadd.d f1, f1, f2, f3\n");
  const ProcessResult result = desk.shell("fpusim run chain.s --iterations 1000 --what-if");
  CHECK_HAS(result.errors, "helps the run most is fma.latency 6 to 5: it saves 1,000 of 6,001 cycles (16.7%)");
  const nlohmann::json best = desk.json("fpusim run chain.s --iterations 1000 --what-if")["what_if"][0];
  CHECK(best["settings"] == nlohmann::json{"fma.latency=5"});
  CHECK(best["cycles"] == 5001);
}

TEST_CASE("what-if is right for a program that reads its input, and then also the cycle count") {
  const Desk desk;
  compile(desk, "reader", R"(
    #include <stdio.h>
    volatile double x = 3;
    __attribute__((noinline)) void work(void) { x = x / 1.25 + 2; }
    int main(int count, char** arguments) {
      unsigned long limit = 0, now = 0;
      if (scanf("%lu", &limit) != 1) return 1;
      while (now < limit) {
        work();
        if (count > 1) asm volatile("rdcycle %0" : "=r"(now));
        else now += 40;
      }
      puts("done");
    })");
  check_what_if(desk, "echo 90000 | fpusim run reader");
  CHECK(desk.shell("echo 90000 | fpusim run reader --what-if").output == "done\n");
  // The shell's function puts the program's own argument last.
  const std::string timed = R"(timed() { echo 90000 | fpusim run reader "$@" -- timed; }; )";
  check_what_if(desk, timed + "timed");
  check_what_if(desk, timed + "timed --function work");
}

TEST_CASE("what-if names the line that loses most, and gives it the cycles that it has in a real run") {
  const Desk desk;
  const ProcessResult built = desk.run({"riscv64-linux-gnu-gcc", "-O2", "-g", "-static", samples / "nbody.c", "-lm"});
  REQUIRE_MESSAGE(built.succeeded(), built.errors);
  const std::string command = "fpusim run a.out --function kick --max-instructions 100000 --hot-spots";
  const nlohmann::json result = desk.json(command + " --what-if");
  const nlohmann::json& hottest = result["lines"][0];
  CHECK(result["what_if_line"]["place"] == "nbody.c:" + hottest["line"].dump());
  CHECK(result["what_if_line"]["cycles"] == hottest["cycles"]);
  for (int rank = 0; rank < 3; ++rank) {
    const nlohmann::json& row = result["what_if"][rank];
    const nlohmann::json lines = desk.json(command + " --set " + row["settings"][0].get<std::string>())["lines"];
    const auto line = std::ranges::find_if(lines, [&](const auto& other) { return other["line"] == hottest["line"]; });
    REQUIRE(line != lines.end());
    CHECK((*line)["cycles"] == row["line_cycles"]);
  }
}

TEST_CASE("what-if is right for a log, in a file or through a pipe") {
  const Desk desk;
  const std::string list = shell_quote((samples / "normalize.s").string());
  REQUIRE(desk.shell("fpusim run " + list + " --iterations 50 --commit-log list.log").succeeded());
  const nlohmann::json result = check_what_if(desk, "fpusim run list.log --config cva6");
  CHECK(desk.json("cat list.log | fpusim run - --config cva6 --what-if")["what_if"] == result["what_if"]);
  const auto has = [&](const char* change) {
    return std::ranges::any_of(result["what_if"], [&](const nlohmann::json& row) { return row["change"] == change; });
  };
  CHECK(has("ideal branches"));
  CHECK(has("ideal memory"));
}

TEST_CASE("what-if lets a program write its files only once, and says when it has no figures") {
  const Desk desk;
  compile(desk, "writer", "#include <stdio.h>\nint main(void) { return fputs(\"once\", fopen(\"out\", \"a\")) < 0; }");
  CHECK(desk.json("fpusim run writer --allow-dir . --what-if")["what_if"].size() >= 10);
  CHECK(desk.read("out") == "once\n");

  desk.write("inexact.s", "fadd.d f1, f1, f1\nfdiv.d f1, f2, f3\n");
  CHECK_HAS(desk.shell("fpusim run inexact.s --trap inexact --what-if").errors,
            "--what-if has no figures, since the run was stopped by --trap");
}

}  // namespace
}  // namespace fpusim::cli
