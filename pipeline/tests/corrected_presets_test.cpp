// Designs that were written for version 0.1, on presets that have been corrected since.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "pipeline/design/presets.hpp"
#include "pipeline/systemc/fpu.hpp"
#include "pipeline/systemc/kernel_context.hpp"
#include "support/random.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim::pipeline::corrected_presets_test {
namespace {

using Texts = std::vector<std::string>;

// A key of version 0.1, with a value from its range there.
std::string random_override(Random& random) {
  const auto number = [&](std::string_view key, int low, int high) {
    return fmt::format("{}={}", key, random.between(low, high));
  };
  const std::string unit = random.pick({"fma", "add", "mul", "convert", "misc"});
  const std::string format = random.pick({"", "", ".f16", ".f32", ".f64", ".f128"});
  const Texts overrides{
      number(unit + ".count", unit == "add" || unit == "mul" ? 0 : 1, 2),
      number(unit + ".latency" + format, 1, 16),
      number(unit + ".interval" + format, 1, 7),
      number("fma.addend_delay", 0, 7),
      number("div.count", 1, 2),
      number("div.bits_per_cycle", 1, 4),
      number("div.latency" + format, 0, 127),
      "div.latency=0",
      number("div.early_exit_latency", 4, 15),
      number("div.overlap", 0, 3),
      fmt::format("{}={}", random.pick({"div.early_exit", "fpu.bypass", "fpu.flush_subnormals"}), random.one_in(2)),
      number("fpu.write_ports", 1, 4),
      number("fpu.subnormal_penalty", 0, 255),
      fmt::format("fpu.extensions={}", random.pick({"+q", "+zfh", "-d", "-zfhmin", "f", "f,d,zfa,zfbfmin"})),
      fmt::format("host.xlen={}", random.pick({32, 64})),
      number("host.issue_width", 1, 2),
      number(random.pick({"host.load_latency", "host.multiply_latency", "host.divide_latency"}), 1, 128),
      number("host.branch_penalty", 0, 128),
      fmt::format("cache.size_kib={}", random.pick({0, 1, 3, 48, 16384})),
      number("cache.ways", 1, 64),
      fmt::format("cache.line_bytes={}", 8 << random.between(0, 7)),
      number("cache.miss_penalty", 1, 10000)};
  return overrides[random.between(0, static_cast<int>(overrides.size()) - 1)];
}

std::optional<Configuration> if_it_loads(const std::string& name, const Texts& settings) try {
  return load_configuration(name, settings);
} catch (const InputError&) {
  return std::nullopt;
}

bool warns(const Configuration& configuration, std::string_view part) {
  return std::ranges::any_of(configuration.warnings, [&](const auto& text) { return text.find(part) != text.npos; });
}

TEST_CASE("whatever could be built on a released preset still loads, and says so if it needs that preset") {
  Random random(7);
  int on_corrected = 0;
  int on_released = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const std::string preset = random.pick({"cva6", "rocket", "c906"});
    Texts settings(random.between(1, 5));
    for (std::string& setting : settings) setting = random_override(random);
    INFO(preset, " with ", fmt::to_string(fmt::join(settings, " ")));
    const auto then = if_it_loads(released_name(preset), settings);
    if (!then) continue;
    const auto today = if_it_loads(preset, settings);
    REQUIRE(today);

    settings.emplace_back("host.kind=in_order");  // a newer key, which rules the released preset out
    const auto corrected = if_it_loads(preset, settings);
    CHECK(today->design == corrected.value_or(*then).design);
    CHECK(warns(*today, released_name(preset)) == !corrected);
    ++(corrected ? on_corrected : on_released);
    if (trial % 20 != 0) continue;
    const KernelContext context;
    CHECK_NOTHROW(Fpu{"fpu", today->design});
  }
  CHECK(on_corrected > 100);
  CHECK(on_released > 50);
}

TEST_CASE("a file that conflicts with a corrected preset is told where, why and what to do") {
  const TemporaryFolder folder;
  folder.write("base.toml", "extends = 'rocket'\n[cache]\nways = 3\n");
  const Configuration loaded = load_configuration(folder.write("mine.toml", "extends = 'base.toml'\n"));
  CHECK(loaded.design == load_configuration("rocket@0.1", {"cache.ways=3"}).design);
  CHECK(warns(loaded, "base.toml:3: a cache of 16 KiB"));
  CHECK(warns(loaded, "name rocket@0.1 in place of rocket"));
}

TEST_CASE("a design that version 0.1 would have refused is refused for its conflict with the corrected preset") {
  const auto refused = [](const std::string& preset, const Texts& settings, const char* why) {
    CHECK_THROWS_WITH_AS(load_configuration(preset, settings), doctest::Contains(why), ImpossibleDesign);
  };
  refused("rocket", {"fma.interval=9"}, "but fma.latency is 4");
  refused("rocket", {"cache.ways=3", "branch.predictor=none"}, "in 3 ways");
  refused("cva6", {"div.count=3"}, "div.exact_exit needs");
}

TEST_CASE("a value that does less on the corrected preset than it did draws a warning") {
  CHECK(warns(load_configuration("rocket", {"add.latency=3"}), "add.latency has no effect: add.count is 0"));
  CHECK(warns(load_configuration("rocket", {"div.latency=60"}), "what rocket times by div.sqrt_latency"));
  CHECK(warns(load_configuration("rocket", {"host.load_latency=5"}), "host.fp_load_latency"));
  CHECK(warns(load_configuration("rocket", {"fma.latency.f32=2"}), "in_order.fp_interlock"));
  CHECK(warns(load_configuration("rocket", {"div.count=2"}), "in_order.divide_blocks"));
  CHECK(warns(load_configuration("rocket", {"host.issue_width=2"}), "fetch.bytes is only 4"));
  CHECK(warns(load_configuration("c906", {"misc.latency=1"}), "what c906 times by minmax.latency"));
  CHECK(load_configuration("c906", {"misc.latency=1", "minmax.latency=1"}).warnings.empty());
  CHECK(load_configuration("cva6", {"fma.latency=5"}).warnings.empty());

  // The corrected preset has this value already, so the line changes nothing there; it did in the released one.
  const TemporaryFolder folder;
  CHECK(warns(load_configuration(folder.write("a.toml", "extends = 'rocket'\nadd.latency.f64 = 4\n")), "no effect"));
}

}  // namespace
}  // namespace fpusim::pipeline::corrected_presets_test
