// Threads, signals, libraries and clocks, as they reach the engines, the reports and sweeps.
#include <nlohmann/json.hpp>

#include "cli/tests/program.hpp"

namespace fpusim::cli {
namespace {

using Arguments = std::vector<std::string>;

void link_test_program(const Scratch& scratch, const std::string& name, const std::string& linking) {
  const std::string source = FPUSIM_SOURCE_DIR "/isa/tests/programs/" + name + ".c";
  REQUIRE(scratch.run({"riscv64-linux-gnu-gcc", "-O1", linking, source, "-o", name, "-lm"}).succeeded());
}

nlohmann::json report_of(const Scratch& scratch, Arguments arguments) {
  arguments.insert(arguments.begin() + 1, {"--json", "report.json"});
  const ProcessResult result = scratch.fpusim(arguments);
  REQUIRE_MESSAGE(result.exit_code == 0, result.errors);
  return nlohmann::json::parse(scratch.read("report.json"));
}

TEST_CASE("the RTL and the SystemC FPU stay in step through handlers and changes of thread") {
  const Scratch scratch;
  for (const std::string name : {"signals", "threads"}) {
    link_test_program(scratch, name, "-static");
    const auto compared = report_of(scratch, {"cosim", name, "--frequency", "20MHz"});
    CHECK(compared.at("mismatches") == 0);
    CHECK(compared.at("compared").at("results") > 0);
    CHECK(compared.at("cycles") == report_of(scratch, {"run", name, "--frequency", "20MHz"}).at("cycles"));
  }
}

TEST_CASE("the engines agree on a read of the clock that waits for a divide and then for a store, out of order") {
  const Scratch scratch;
  scratch.write("late.s", "addi a1, a1, 1024\nfdiv.d f0, f1, f2\nsd a2, (a1)\nrdtime a0\n");
  report_of(scratch, {"cosim", "late.s", "--iterations", "20", "--config", "c910", "--frequency", "1GHz"});
}

TEST_CASE("--function follows each thread's calls apart, and finds a library's function") {
  const Scratch scratch;
  link_test_program(scratch, "threads", "-pie");
  // Each of three threads makes one call, and loses its turn within it. A term is a conversion, a divide and an add.
  const auto harmonic = report_of(scratch, {"run", "threads", "--function", "harmonic", "--hot-spots"});
  CHECK(harmonic.at("fp_instructions").get<int>() / 3000 == 3 * 3);
  CHECK(harmonic.at("functions").at(0).at("instructions") == harmonic.at("instructions"));

  CHECK_HAS(scratch.fpusim({"run", "threads", "--function", "fesetround"}).errors, "Timed 3 calls of fesetround");
  CHECK_HAS(scratch.fpusim({"run", "threads", "--function", "fesetrond"}).errors, "did you mean 'fesetround'");
}

TEST_CASE("a loop that watches the clock ends outside the timed region too") {
  const Scratch scratch;
  scratch.write("watch.s",
                "_start: rdtime a0; li a1, 5000; bltu a0, a1, _start; jal last\nlast: li a0, 0; li a7, 93; ecall\n");
  const auto report = report_of(scratch, {"run", "watch.s", "--frequency", "1GHz", "--function", "last"});
  CHECK(report.at("skipped_instructions").get<int>() / 100 == 50);
}

TEST_CASE("each point of a sweep has a clock of its own, and the options are part of its identity") {
  const Scratch scratch;
  scratch.write("watch.s",
                "_start: fmadd.d f0, f0, f0, f0; fmv.x.d a2, f0; rdtime a0; li a1, 9000; bltu a0, a1, _start\n"
                "ld a0, 24(sp); lbu a0, 2(a0); addi a0, a0, -'0'; li a7, 93; ecall\n");
  scratch.write("plan.toml", "programs = 'watch.s'\nenv = ['A=0']\nfrequency = '1GHz'\n[vary]\nfma.latency = [2, 7]\n");
  const auto points = [&](Arguments more) {
    more.insert(more.begin(), {"sweep", "plan.toml"});
    scratch.fpusim(more);
    return nlohmann::json::parse(scratch.read("sweep/sweep.json")).at("points");
  };
  const auto first = points({});
  CHECK(first.at(0).at("instructions") > first.at(1).at("instructions"));
  for (const auto& point : first) CHECK(point.at("cycles").get<int>() / 100 == 90);
  CHECK(points({"--frequency", "2GHz"}).at(1).at("cycles").get<int>() / 100 == 180);
  CHECK(points({"--env", "A=3"}).at(0).at("error") == "the program exited with status 3");
}

TEST_CASE("OpenMP and std::thread share out their work") {
  const Scratch scratch;
  scratch.write("team.cpp", R"(#include <omp.h>
    #include <cstdio>
    #include <future>
    int main() {
      double sum = 0;
      int team = 0;
      #pragma omp parallel for reduction(+ : sum) reduction(max : team)
      for (int i = 1; i <= 1000; ++i) sum += i, team = omp_get_thread_num() + 1;
      try {
        std::async(std::launch::async, [&] { throw sum; }).get();
      } catch (double thrown) {
        std::printf("%g by %d", thrown, team);
      }
    })");
  REQUIRE(scratch.run({"riscv64-linux-gnu-g++", "-fopenmp", "team.cpp", "-o", "team"}).succeeded());
  CHECK(scratch.fpusim({"run", "team"}).output == "500500 by 1");
  CHECK(scratch.fpusim({"run", "team", "--env", "OMP_NUM_THREADS=3"}).output == "500500 by 3");
}

TEST_CASE("Fortran passes an internal procedure, whose code is on the stack") {
  const Scratch scratch;
  scratch.write("internal.f90", R"(
    real(8) function simpson(g)
      real(8), external :: g
      simpson = (g(0d0) + 4 * g(.5d0) + g(1d0)) / 6
    end function
    subroutine integrate(k)
      real(8) :: k, simpson
      print '(f4.2)', simpson(parabola)
    contains
      real(8) function parabola(x)
        real(8) :: x
        parabola = k * x * x
      end function
    end subroutine
    call integrate(6d0)
    end)");
  CHECK(scratch.fpusim({"run", "internal.f90", "--cflags", "-O0"}).output == "2.00\n");
}

}  // namespace
}  // namespace fpusim::cli
