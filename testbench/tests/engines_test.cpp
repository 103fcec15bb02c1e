#include "pipeline/engines.hpp"

#include <doctest/doctest.h>

#include "pipeline/mismatch.hpp"
#include "pipeline/tests/harness.hpp"
#include "support/random.hpp"
#include "testbench/cosim/fast_check.hpp"
#include "testbench/random/random_program.hpp"

using namespace fpusim;
using namespace fpusim::pipeline;
using namespace fpusim::pipeline::test;

namespace {

PipelinedUnit random_unit(Random& random, int least_count) {
  PipelinedUnit unit{random.between(least_count, max_unit_count), ByFormat{1}};
  for (int format = 0; format < isa::fp_format_count; ++format) {
    unit.latency.cycles[format] = random.between(1, random.one_in(8) ? max_latency : 7);
    if (random.one_in(4)) unit.interval.cycles[format] = random.between(1, unit.latency.cycles[format]);
  }
  return unit;
}

Design random_design(Random& random) {
  Design design;
  isa::Architecture& has = design.architecture;
  has.xlen = random.pick({32, 64});
  has.d = random.percent(80);
  has.q = has.d && random.one_in(3);
  has.zfh = random.one_in(2);
  has.zfhmin = has.zfh || random.one_in(2);
  has.zfa = random.one_in(2);
  has.zfbfmin = random.one_in(2);
  has.flush_subnormals = random.one_in(5);
  for (PipelinedUnit* unit : {&design.fma, &design.convert, &design.misc}) *unit = random_unit(random, 1);
  for (PipelinedUnit* unit : {&design.add, &design.mul}) *unit = random_unit(random, 0);
  design.div = {random.between(1, max_unit_count), random.between(1, max_bits_per_cycle), random.one_in(2)};
  design.fpu = {random.percent(70), random.between(1, max_write_ports), random.pick({0, 0, 1, 9})};
  design.host = {random.between(1, max_issue_width), random.pick({1, 2, 3, 7, max_host_latency}), random.between(1, 5),
                 random.between(1, 40), random.between(0, 4)};
  return design;
}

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
