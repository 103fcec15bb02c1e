// Regions that a program marks, and the names by which functions can be chosen.
#include "traces/replay/function_names.hpp"
#include "traces/replay/region.hpp"
#include "traces/tests/runs.hpp"

namespace fpusim::traces {
namespace {

// Each of 300 passes has a stray end, a region of 7 instructions with another nested in it, and an empty region.
constexpr std::string_view marked_loop = R"(#include <fpusim/region.h>
  .globl _start
_start:
  li s0, 300
1:FPUSIM_END();  addi s1, s1, 1
  FPUSIM_BEGIN();  fadd.d f0, f0, f1;  FPUSIM_BEGIN();  addi s2, s2, 1;  FPUSIM_END();  nop;  FPUSIM_END()
  FPUSIM_BEGIN();  FPUSIM_END()
  addi s0, s0, -1;  bnez s0, 1b
  li a0, 0;  li a7, 93;  ecall
)";

TEST_CASE("a marked region is the same instructions whether they are interpreted, translated or read from a log") {
  const TemporaryFolder folder;
  const auto source = folder.write("marked.S", marked_loop);
  const auto log = folder.write("log", log_of(*open_input(source, {}), {}));
  std::size_t in_walks = 0;
  const auto addresses = [&](const std::filesystem::path& input, bool translates) {
    const auto program = open_input(input, {});
    Region region(*program, {.marked = true});
    if (translates) region.translate({});
    std::vector<std::uint64_t> timed;
    for (isa::Batch batch = region.next(0); !batch.ends_run(); batch = region.next(0)) {
      for (const isa::Record& record : batch.records) timed.push_back(record.pc);
      for (const isa::Visit visit : batch.walk) {
        for (const isa::LegStep& step : visit.leg().steps) timed.push_back(step.pc);
      }
      in_walks += batch.walk.instructions;
    }
    CHECK(region.calls() == 600);
    return timed;
  };
  const auto interpreted = addresses(source, false);
  CHECK(interpreted.size() == 300 * (7 + 2));
  CHECK(addresses(source, true) == interpreted);
  CHECK(addresses(log, false) == interpreted);
  WARN_MESSAGE(in_walks > 0, "this machine has no translator");
}

TEST_CASE("a function is chosen by its symbol, else by its name in the source, else by a pattern") {
  isa::Symbols symbols;
  std::uint64_t address = 0;
  for (const char* name : {"_Z6randlcPdd", "_Z6randlcPdd.isra.0", "_Z6randlcPdd.cold", "_Z6randlcdd",
                           "_ZN2ns3dotIdEET_S1_", "_ZNK4Grid4stepEi", "__solver_MOD_relax", "daxpy_", "step",
                           "_ZN4GridixEi", "_ZN12_GLOBAL__N_14nameB5cxx11Ev"}) {
    symbols.add(name, address++);
  }
  using Found = std::vector<std::uint64_t>;
  const std::vector<std::pair<std::string, Found>> cases{{"_Z6randlcPdd", {0, 1}},
                                                         {"randlc", {0, 1, 3}},
                                                         {"randlc(double*, double)", {0, 1}},
                                                         {"randlc(double,double)", {3}},
                                                         {"rand*", {0, 1, 3}},
                                                         {"dot", {4}},
                                                         {"ns::dot<double>", {4}},
                                                         {"s::dot", {}},
                                                         {"double", {}},
                                                         {"step", {8}},
                                                         {"Grid::step(int)", {5}},
                                                         {"Grid::*", {5, 9}},
                                                         {"st[a-e]?", {5, 8}},
                                                         {"operator[]", {9}},
                                                         {"solver::relax", {6}},
                                                         {"relax", {6}},
                                                         {"daxpy", {7}},
                                                         {"name", {10}}};
  for (const auto& each : cases) {
    CHECK_MESSAGE(find_functions(each.first, symbols).entry_points == each.second, each.first);
  }
  CHECK_THROWS_WITH(fail_for_want_of("randcl", symbols), doctest::Contains("did you mean 'randlc'?"));
}

}  // namespace
}  // namespace fpusim::traces
