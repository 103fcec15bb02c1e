// The presets that follow real cores, beside figures that we did not make. analysis/accuracy has whole programs.
#include <nlohmann/json.hpp>

#include "cli/tests/program.hpp"

namespace fpusim::cli {
namespace {

double cycles_on(const Scratch& scratch, const char* preset, const std::string& loop) {
  scratch.write("loop.s", loop + '\n');
  const ProcessResult run =
      scratch.fpusim({"run", "loop.s", "--iterations", "1000", "--config", preset, "--json", "-"});
  REQUIRE_MESSAGE(run.succeeded(), run.errors);
  return nlohmann::json::parse(run.output).at("cycles");
}

TEST_CASE("the U74 preset is within 5% of llvm-mca on loops that are bound by a dependency or by throughput") {
  const Scratch scratch;
  for (const std::string loop :
       {"fmadd.d f0, f1, f2, f0", "fmadd.s f0, f1, f2, f0", "fadd.d f0, f0, f1; fmul.d f0, f0, f2", "fdiv.d f0, f0, f1",
        "fdiv.s f0, f0, f1", "fcvt.s.d f1, f0; fcvt.d.s f0, f1", "fmin.d f0, f0, f1; fsgnj.d f0, f0, f2",
        "fmv.x.d a2, f0; fmv.d.x f0, a2", "mul a2, a2, a3",
        "fld f1, 0(a0); fld f2, 0(a1); fmadd.d f3, f1, f4, f2; fsd f3, 0(a1)",
        "fmadd.d f0, f8, f9, f0; fmadd.d f1, f8, f9, f1; fmadd.d f2, f8, f9, f2; fmadd.d f3, f8, f9, f3",
        "fmadd.d f0, f1, f2, f3; fmadd.d f4, f1, f2, f3", "fsqrt.d f0, f1", "fdiv.s f0, f2, f1",
        "fld f1, 0(a0); fld f2, 8(a0)"}) {
    const double ours = cycles_on(scratch, "u74", loop);
    const ProcessResult mca = scratch.run(
        {"llvm-mca-14", "-mtriple=riscv64", "-mattr=+d,+m", "-mcpu=sifive-7-rv64", "-iterations=1000", "loop.s"});
    constexpr std::string_view label = "Total Cycles:";
    REQUIRE_MESSAGE(mca.output.find(label) != std::string::npos, mca.errors);
    const double theirs = std::stod(mca.output.substr(mca.output.find(label) + label.size()));
    CHECK_MESSAGE(std::abs(ours - theirs) <= 0.05 * theirs, loop, ": ", ours, " against ", theirs);
  }
}

TEST_CASE("the CVA6 preset has the latencies and intervals measured on CVFPU, and a cycle to write each result") {
  const Scratch scratch;
  const auto latency = [](int in_cvfpu) { return in_cvfpu + 1; };
  // An add keeps a chain of roots from reaching 1, whose root is exact and ends early.
  const std::vector<std::pair<std::string, int>> cycles_each{
      {"fadd.s f0, f0, f1", latency(2)},
      {"fmul.s f0, f0, f1", latency(2)},
      {"fmadd.s f0, f1, f2, f0", latency(2)},
      {"fadd.d f0, f0, f1", latency(3)},
      {"fmul.d f0, f0, f1", latency(3)},
      {"fmadd.d f0, f1, f2, f0", latency(3)},
      {"fadd.s f0, f0, f1; fsqrt.s f0, f0", latency(2) + latency(14)},
      {"fadd.d f0, f0, f1; fsqrt.d f0, f0", latency(3) + latency(21)},
      {"fdiv.s f0, f1, f2", 12},
      {"fdiv.d f0, f1, f2", 19},
      {"fsub.d f0, f0, f0; fdiv.d f0, f0, f1", latency(3) + latency(8)},
      {"fcvt.s.d f1, f0; fcvt.d.s f0, f1", latency(2) + latency(2)},
      {"feq.d a0, f0, f1; fcvt.d.w f0, a0", latency(1) + latency(2)}};
  for (const auto& row : cycles_each)
    CHECK_MESSAGE(static_cast<int>(cycles_on(scratch, "cva6", row.first)) / 1000 == row.second, row.first);
}

}  // namespace
}  // namespace fpusim::cli
