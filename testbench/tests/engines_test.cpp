#include "host/engines/engines.hpp"

#include <doctest/doctest.h>

#include "host/engines/simulation.hpp"
#include "host/events/mismatch.hpp"
#include "host/tests/harness.hpp"
#include "pipeline/tests/random_design.hpp"
#include "testbench/cosim/fast_check.hpp"
#include "testbench/cosim/stress.hpp"
#include "testbench/random/random_program.hpp"

using namespace fpusim;
using namespace fpusim::host;
using namespace fpusim::host::test;
using pipeline::test::random_design;

namespace {

// Changes one result.
class Forger : public isa::Source {
 public:
  explicit Forger(isa::Source& source) : source_(source) {}

  isa::Batch next(std::uint64_t cycle) override {
    isa::Batch batch = source_.next(cycle);
    records_.assign(batch.records.begin(), batch.records.end());
    if (!records_.empty()) records_.back().flags ^= 2;
    batch.records = records_;
    return batch;
  }

 private:
  isa::Source& source_;
  std::vector<isa::Record> records_;
};

}  // namespace

// The SystemC engine also checks each result, so this holds the stages to the golden model in every format.
TEST_CASE("the engines agree on every issue, stall and producer, for random designs and programs") {
  for (std::uint64_t seed = 1; seed <= 150; ++seed) {
    CAPTURE(seed);
    Random random{seed};
    const Design design = random_design(random);
    const auto program = testbench::random_program(design.architecture, 8000, seed);
    testbench::FastCheck fast{design, *program};
    Recorder recorder;
    const std::uint64_t cycles = run_systemc(design, fast, std::array<Observer*, 2>{&fast, &recorder});
    CHECK_NOTHROW(fast.finish(cycles));
    CHECK(recorder.issues.size() == 8000);
    CHECK(recorder.accounted_cycles() == cycles);

    // With no observer to ask for producers, the fast engine runs other code.
    CHECK(run_fast(design, *testbench::random_program(design.architecture, 8000, seed), {}) == cycles);
  }
}

TEST_CASE("random programs stop divides and roots at every length, in the cycle that the engines expect") {
  const Design design =
      design_with({"div.exact_exit=true", "fpu.write_ports=2", "div.bits_per_cycle=1", "fpu.extensions=f,d"});
  Recorder recorder;
  run_systemc(design, *testbench::random_program(design.architecture, 200'000, 1), std::array<Observer*, 1>{&recorder});
  std::map<std::tuple<isa::Kind, isa::FpFormat, int>, int> seen;
  for (std::size_t i = 0; i < recorder.issues.size(); ++i) {
    ++seen[{recorder.records[i].instruction.kind, recorder.records[i].instruction.format, recorder.issues[i].latency}];
  }
  for (const isa::FpFormat format : {isa::FpFormat::f32, isa::FpFormat::f64}) {
    const int precision = isa::info(format).precision;
    for (int digits = 1; digits <= precision; ++digits) {
      INFO(digits, " digits of ", precision);
      const int latency = digits + 1 + pipeline::divide_overhead;
      CHECK(seen[{isa::Kind::fp_divide, format, latency}] > 0);
      if (2 * digits - 1 <= precision) CHECK(seen[{isa::Kind::fp_square_root, format, latency}] > 0);
    }
  }
}

TEST_CASE("engines that differ by a cycle are found out") {
  const Design design;
  const auto program = open_list(design, "fadd.d f0, f1, f2; fadd.d f3, f0, f0");
  testbench::FastCheck fast{design_with({"fpu.bypass=false"}), *program};
  CHECK_THROWS_WITH_AS(run_systemc(design, fast, std::array<Observer*, 1>{&fast}), "timing", Mismatch);
}

TEST_CASE("engines that differ only in a producer are found out") {
  struct Misnamer : Observer {
    testbench::FastCheck* check = nullptr;

    Details needs() const override { return check->needs(); }
    void observe(const Events& events) override {
      std::vector<Stall> stalls{events.stalls.begin(), events.stalls.end()};
      if (!stalls.empty()) ++stalls.front().producer_distance;
      check->observe({events.records, events.issues, stalls});
    }
  } misnamer;
  const auto program = open_list({}, "nop; fadd.d f0, f1, f2; fadd.d f3, f0, f0");
  testbench::FastCheck fast{{}, *program};
  misnamer.check = &fast;
  CHECK_THROWS_WITH_AS(run_systemc({}, fast, std::array<Observer*, 1>{&misnamer}), "timing", Mismatch);
}

TEST_CASE("a wait for loads that come late names whichever came last") {
  for (const char* bypass : {"fpu.bypass=true", "fpu.bypass=false"}) {
    const Design design = design_with({bypass});
    const auto program = open_list(design, "fld f1, 0(a0); fld f2, 8(a0); fadd.d f3, f1, f2", 200);
    testbench::Stressor stressor{design, {.late_loads_from = 0}};
    Recorder recorder;
    const std::array<Observer*, 1> observers{&recorder};
    std::make_unique<Simulation>(design, *program, observers, &stressor)->run();

    std::map<std::size_t, int> by_distance;
    for (const std::string& wait : recorder.waits) {
      if (wait.find("load_use") == std::string::npos) continue;
      ++by_distance[std::stoul(wait.substr(1)) - std::stoul(wait.substr(wait.rfind('#') + 1))];
    }
    CHECK(by_distance[1] > 20);
    CHECK(by_distance[2] > 20);
    CHECK(by_distance.size() == 2);
  }
}

TEST_CASE("a flag that differs from the golden record is found out") {
  const auto program = open_list({}, "fadd.d f0, f1, f2");
  Forger forger{*program};
  CHECK_THROWS_WITH_AS(run_systemc({}, forger, {}), "result", Mismatch);
}
