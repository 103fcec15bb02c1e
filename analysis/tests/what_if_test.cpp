#include <doctest/doctest.h>
#include <fmt/format.h>

#include "analysis/driver/simulate.hpp"
#include "pipeline/design/config.hpp"
#include "pipeline/tests/random_host.hpp"
#include "support/random.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim::analysis {
namespace {

// It leaves some units idle, so that what-if may skip their steps.
std::string list_of_few_kinds(Random& random) {
  constexpr std::array kinds{"fadd.s f{}, f{}, f3",       "fmul.s f{}, f{}, f2", "fmadd.s f{}, f4, f4, f{}",
                             "fdiv.s f{}, f{}, f1",       "fmin.s f{}, f{}, f1", "fcvt.w.s a{}, f{}",
                             "fcvt.s.w f{}, a{}",         "feq.s a{}, f{}, f1",  "mul a{}, a{}, a1",
                             "div a{}, a{}, a2",          "flw f{}, {}00(sp)",   "fsw f{}, {}00(sp)",
                             "csrrs a{}, fflags, x0 # {}"};
  std::array<const char*, 3> chosen{};
  for (const char*& kind : chosen) kind = kinds[random.between(0, kinds.size() - 1)];
  std::string list;
  for (int line = 0; line < 12; ++line) {
    const int destination = static_cast<int>(random.between(1, 4));
    const int source = static_cast<int>(random.between(1, 4));
    list += fmt::format(fmt::runtime(chosen[random.between(0, 2)]), destination, source) + '\n';
  }
  return list;
}

TEST_CASE("on random designs each what-if, timed or skipped, has the cycles of a run with its settings") {
  Random random(16);
  const TemporaryFolder folder;
  for (int trial = 0; trial < 45; ++trial) {
    RunSetup setup;
    setup.design = pipeline::test::random_design(random, static_cast<pipeline::HostKind>(trial % 3));
    const std::vector<std::string> settings = pipeline::to_settings(setup.design);
    const std::string list = list_of_few_kinds(random);
    INFO(fmt::to_string(fmt::join(settings, " ")), "\n", list);
    // A log opens far faster than a list.
    setup.input = folder.write("list.s", list);
    setup.program.iterations = 5;
    setup.reports.commit_log = folder.path() / "list.log";
    simulate(setup);
    setup.input = std::exchange(setup.reports.commit_log, "");
    setup.program.xlen_is_chosen = setup.reports.what_if = true;
    const std::vector<Json> rows = simulate(setup).json["what_if"].items();
    CHECK(rows.size() >= 10);

    setup.reports.what_if = false;
    for (const Json& row : rows) {
      std::vector<std::string> changed = settings;
      for (const Json& setting : row["settings"].items()) changed.push_back(setting.text());
      setup.design = pipeline::load_configuration("default", changed).design;
      CHECK_MESSAGE(simulate(setup).json["cycles"].count() == row["cycles"].count(), row["change"].text());
    }
  }
}

}  // namespace
}  // namespace fpusim::analysis
