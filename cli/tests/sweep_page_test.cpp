// The page of a sweep, which pages/sweep_page.py uses in Chromium.
#include "cli/tests/desk.hpp"

namespace fpusim::cli {
namespace {

void use_sweep_page(const Desk& desk, const std::string& check) {
  const ProcessResult result = desk.run({"python3", "-B", FPUSIM_SOURCE_DIR "/cli/tests/pages/sweep_page.py", check});
  CHECK_MESSAGE(result.succeeded(), result.errors);
}

TEST_CASE("the page of a sweep of 5,000 designs reaches, sorts and filters them all") {
  const Desk desk;
  desk.write("mixed.s", "fld f4, 0(a0)\nfmadd.d f0, f4, f2, f0\nfadd.d f3, f3, f0\n");
  // A log is not assembled again for each group of designs.
  const ProcessResult result = desk.shell(
      "fpusim run mixed.s --iterations 4 --commit-log mixed.log && fpusim sweep mixed.log --out many "
      "--set cache.size_kib=1 --vary fma.latency=1..10 --vary host.load_latency=1..10 --vary cache.miss_penalty=1..50");
  REQUIRE_MESSAGE(result.succeeded(), result.errors);
  use_sweep_page(desk, "many");
}

// Synthesis takes minutes. So a Yosys that only tells its version leaves a failed point for each design, which is then
// given made-up figures: a deeper pipeline has a quicker clock, and it and a quicker divider take more area.
TEST_CASE("with synthesis, designs are ranked in time, and the page plots their Pareto front") {
  const Desk desk;
  desk.write("mixed.s", "fmadd.d f0, f4, f2, f0\nfdiv.d f5, f1, f2\n");
  desk.write("chain.s", "fmadd.d f0, f1, f2, f0\nfadd.d f3, f3, f1\nfmul.d f4, f1, f1\n");
  desk.write("plan.toml", R"(synth = true
    iterations = 20
    programs = ["mixed.s", {file = "chain.s", name = "</script><img src=x>{{data}}", weight = 2}]
    vary.fma.latency = "2..5"
    vary.div.bits_per_cycle = [1, 2, 4])");
  desk.write("yosys", "#!/bin/sh\n[ \"$1\" = -V ] && echo stand-in\n");
  const std::string sweep =
      "chmod +x yosys; export PATH=$PWD:$PATH FPUSIM_CACHE=cache; fpusim sweep plan.toml --out pareto";
  CHECK(desk.json(sweep, 1).at("ranking").empty());
  for (const auto& file : std::filesystem::directory_iterator{desk.path() / "pareto/points"}) {
    auto point = nlohmann::json::parse(read_text(file));
    if (!point.at("result").contains("error")) continue;
    int depth = 0;
    int bits = 2;
    for (const std::string setting : point.at("settings")) {
      if (setting.starts_with("fma.latency")) depth = std::stoi(setting.substr(setting.find('=') + 1));
      if (setting.starts_with("div.bits_per_cycle")) bits = std::stoi(setting.substr(setting.find('=') + 1));
    }
    point["result"] = {{"area_um2", 2e6 + 7e4 * depth + 4e4 * bits}, {"period_ns", 3 + 24.0 / depth + 0.3 * bits}};
    desk.write(file, point.dump());
  }

  const auto json = desk.json(sweep);
  const auto& ranking = json.at("ranking");
  REQUIRE(ranking.size() == 12);
  for (const auto& entry : ranking) {
    const double clock = 15.3 / entry.at("period_ns").get<double>();
    CHECK(entry.at("time_speedup") == doctest::Approx(entry.at("speedup").get<double>() * clock));
    const auto is_quicker = [&](const auto& other) { return other.at("time_speedup") > entry.at("time_speedup"); };
    const auto beats = [&](const auto& other) {
      return is_quicker(other) && other.at("area_um2") <= entry.at("area_um2");
    };
    CHECK(entry.at("rank") == 1 + std::count_if(ranking.begin(), ranking.end(), is_quicker));
    CHECK(entry.at("pareto") == std::none_of(ranking.begin(), ranking.end(), beats));
  }
  use_sweep_page(desk, "pareto");
}

}  // namespace
}  // namespace fpusim::cli
