#include "pipeline/engines.hpp"

#include <doctest/doctest.h>

#include "pipeline/mismatch.hpp"
#include "pipeline/tests/harness.hpp"
#include "pipeline/tests/random_design.hpp"
#include "testbench/cosim/fast_check.hpp"
#include "testbench/random/random_program.hpp"

using namespace fpusim;
using namespace fpusim::pipeline;
using namespace fpusim::pipeline::test;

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
TEST_CASE("the engines agree on every issue and stall, for random designs and programs") {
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
  }
}

TEST_CASE("engines that differ by a cycle are found out") {
  const Design design;
  const auto program = open_list(design, "fadd.d f0, f1, f2; fadd.d f3, f0, f0");
  testbench::FastCheck fast{design_with({"fpu.bypass=false"}), *program};
  CHECK_THROWS_WITH_AS(run_systemc(design, fast, std::array<Observer*, 1>{&fast}), "timing", Mismatch);
}

TEST_CASE("a flag that differs from the golden record is found out") {
  const auto program = open_list({}, "fadd.d f0, f1, f2");
  Forger forger{*program};
  CHECK_THROWS_WITH_AS(run_systemc({}, forger, {}), "result", Mismatch);
}
