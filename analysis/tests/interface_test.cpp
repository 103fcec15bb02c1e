// The public C++ interface, used as another project would use it.
#include <doctest/doctest.h>

#include <algorithm>
#include <fpusim/run.hpp>
#include <future>

#include "support/json.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim {
namespace {

using Verdict = RunResult::Verdict;

struct Programs {
  TemporaryFolder folder;
  const ProgramSpec chain{.path = folder.write("chain.s", "fmadd.d fa0, fa0, fa1, fa2\n"), .iterations = 100};
};

TEST_CASE_FIXTURE(Programs, "a run's figures add up, follow the design, and are those of its JSON") {
  const RunResult slow = run(chain);
  const RunResult quick = run(chain, {.settings = {"fma.latency=4"}});
  CHECK(quick.verdict == Verdict::passed);
  CHECK(slow.cycles - quick.cycles == 100 * (6 - 4));
  CHECK(quick.fp_instructions == 100);
  CHECK(quick.mix.at("fp_multiply_add") == 100);
  CHECK(quick.units.at("fma").instructions == 100);
  CHECK(quick.units.at("add").count == 0);
  std::uint64_t cycles = quick.issue_cycles;
  for (const auto& [cause, lost] : quick.stalls) cycles += lost;
  CHECK(cycles == quick.cycles);
  CHECK(Json::read(folder.write("result.json", quick.json))["cycles"].count() == quick.cycles);
}

TEST_CASE_FIXTURE(Programs, "one process can run every engine, again and again, and all give the same cycles") {
  const std::uint64_t cycles = run(chain).cycles;
  for (const Engine engine : {Engine::systemc, Engine::cosim, Engine::systemc, Engine::cosim}) {
    const RunResult result = run(chain, {}, {.engine = engine});
    CHECK(result.verdict == Verdict::passed);
    CHECK(result.cycles == cycles);
  }
  auto elsewhere = std::async(std::launch::async, [&] { return run(chain).cycles; });
  CHECK(run(chain).cycles == cycles);
  CHECK(elsewhere.get() == cycles);
}

TEST_CASE_FIXTURE(Programs, "a program reads the input given, and its output and its exit status come back") {
  const std::string echo = folder.write("echo.c", R"(#include <stdio.h>
    int main(int argc, char** argv) { printf("%c%s", getchar(), argv[1]); fputs("oops", stderr); return 3; })");
  const RunResult result = run({.path = echo, .arguments = {"yz"}}, {}, {.input = "x"});
  CHECK(result.verdict == Verdict::failed);
  CHECK(result.exit_code == 3);
  CHECK(result.output == "xyz");
  CHECK(result.error_output == "oops");
}

TEST_CASE("a caller hears of progress and warnings, and can stop a run") {
  std::atomic<bool> stop = false;
  std::uint64_t so_far = 0;
  std::vector<std::string> heard;
  RunOptions options{.reports = {.timeline = true, .window_start = 1'000'000'000}, .stop = &stop};
  options.on_progress = [&](std::uint64_t instructions) { stop = (so_far = instructions) > 0; };
  options.on_warning = [&](std::string_view warning) { heard.emplace_back(warning); };
  const RunResult result = run({.random_instructions = 100'000'000}, {}, options);
  CHECK(result.verdict == Verdict::stopped);
  CHECK(result.instructions == so_far);
  CHECK_FALSE(result.exit_code);
  CHECK(heard.size() == 1);
  CHECK(heard == result.warnings);
}

TEST_CASE_FIXTURE(Programs, "a run with bad input, or with an option that would be lost, is refused") {
  const auto refused = [](const char* why, const ProgramSpec& program, const DesignSpec& design,
                          const RunOptions& how) {
    CHECK_THROWS_WITH_AS(run(program, design, how), doctest::Contains(why), InputError);
  };
  refused("either PROGRAM or --random", {}, {}, {});
  refused("fma.latency", chain, {.settings = {"fma.latency=0"}}, {});
  refused("no exception 'wrong'", chain, {}, {.trap = {"wrong"}});
  refused("goes with Engine::cosim", chain, {}, {.cosim = {.stress = true}});
  refused("not 'bits'", chain, {}, {.engine = Engine::cosim, .cosim = {.compare = "bits"}});
  refused("ProgramStreams::captured", chain, {}, {.streams = ProgramStreams::shared, .input = "x"});
}

TEST_CASE_FIXTURE(Programs, "a design can be inspected, and saved as a file that gives the same design") {
  CHECK(std::ranges::count(design_presets(), "u74") == 1);
  const DesignSpec design{"u74", {"fma.latency=4"}};
  const DesignSpec saved{folder.write("saved.toml", inspect_design(design).toml)};
  CHECK(run(chain, saved).cycles == run(chain, design).cycles);
  CHECK_THROWS_AS(inspect_design({"no-such-preset"}), InputError);
}

}  // namespace
}  // namespace fpusim
