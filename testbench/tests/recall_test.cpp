// What the fast engine recalls must be what its host alone works out.
#include <doctest/doctest.h>

#include "host/engines/booked_cluster.hpp"
#include "host/engines/fast_engine.hpp"
#include "host/out_of_order/out_of_order_host.hpp"
#include "host/tests/harness.hpp"
#include "pipeline/tests/random_host.hpp"
#include "testbench/random/random_program.hpp"

namespace fpusim::testbench {
namespace {

// Comes round to the same few stretches of a program again and again, in a random order, and cuts batches anywhere.
// Operands and addresses change now and then. No result can be checked, but timing does not mind.
class Rerun : public isa::Source {
 public:
  Rerun(isa::Source& program, Random& random) : random_(random) {
    for (isa::Batch batch; !(batch = program.next(0)).records.empty();) {
      for (const isa::Record& record : batch.records) pool_.push_back(record);
    }
  }

  isa::Batch next(std::uint64_t /*cycle*/) override {
    records_.clear();
    for (int stretches = --batches_left_ > 0 ? random_.between(1, 30) : 0; stretches > 0; --stretches) add_stretch();
    return {records_, random_.one_in(30) ? &state_ : nullptr};
  }

 private:
  void add_stretch() {
    if (random_.one_in(6)) start_ = 40 * random_.below(3);
    const std::size_t length = random_.one_in(40) ? 1 + random_.below(17) : 17;
    records_.insert(records_.end(), &pool_[start_], &pool_[start_ + length]);
    records_.back().redirects = !isa::goes_to_fpu(records_.back().instruction.kind);
    if (!random_.one_in(5)) return;
    isa::Record& changed = records_.rbegin()[random_.between(0, static_cast<int>(length) - 1)];
    changed.operands = random_.pick(pool_).operands;
    changed.address = random_.one_in(2) ? random_.pick(pool_).address : changed.address + 1024 * random_.below(16);
  }

  Random& random_;
  std::vector<isa::Record> pool_;
  std::vector<isa::Record> records_;
  isa::FpState state_;
  std::size_t start_ = 0;
  int batches_left_ = 300;
};

// Writes down every event, in order, as numbers.
struct Transcript : host::Observer {
  explicit Transcript(host::Details wanted) : details(wanted) {}

  host::Details needs() const override { return details; }
  void observe(const host::Events& events) override {
    for (const host::Stall& stall : events.stalls) {
      stalls.push_back(stall);
      stalls.back().instruction += static_cast<std::uint32_t>(issues.size());
    }
    issues.insert(issues.end(), events.issues.begin(), events.issues.end());
    times.insert(times.end(), events.times.begin(), events.times.end());
    if (events.counters != nullptr) counters = *events.counters;
  }

  host::Details details;
  std::vector<host::Issue> issues;
  std::vector<host::Stall> stalls;
  std::vector<host::StageTimes> times;
  host::Counters counters;
};

// Gives the share of the records that were recalled.
double compare_with_host(const pipeline::Design& design, Random& random, std::size_t graph_bytes) {
  const bool is_simple = design.host.kind == pipeline::HostKind::simple;
  const host::Details details{.producers = random.one_in(2), .times = !is_simple && random.one_in(2)};
  Rerun rerun{*random_program(design.architecture, 200, random.next(), Aim::fpu_and_host), random};
  Transcript recalled{details};
  Transcript worked_out{details};
  const std::array<host::Observer*, 1> observers{&recalled};
  host::FastEngine engine{design, observers, graph_bytes};
  const auto timer = host::make_fast_timer(design, details);
  for (bool more = true; more;) {
    const isa::Batch batch = rerun.next(0);
    engine.time(batch);
    worked_out.observe(timer->time(batch));
    REQUIRE(engine.cycle_count() == timer->cycle_count());
    more = !batch.ends_run();
  }
  CHECK((recalled.issues == worked_out.issues));
  CHECK((recalled.stalls == worked_out.stalls));
  CHECK((recalled.times == worked_out.times));
  CHECK((recalled.counters == worked_out.counters));
  CHECK(engine.cycles() == timer->cycles());
  return static_cast<double>(engine.recalled()) / static_cast<double>(worked_out.issues.size());
}

// Gives the share of the records that were recalled.
double compare_with_core(const pipeline::Design& design, Random& random, host::StretchLimits limits) {
  const host::Details details{.producers = random.one_in(2), .times = random.one_in(3)};
  Rerun rerun{*random_program(design.architecture, 200, random.next(), Aim::fpu_and_host), random};
  Transcript recalled{details};
  Transcript worked_out{details};
  std::array clusters{host::BookedCluster{design}, host::BookedCluster{design}};
  host::OutOfOrderHost remembering{design, details, clusters[0], limits};
  host::OutOfOrderHost forgetful{design, details, clusters[1], {.bytes = 0}};
  for (bool more = true; more;) {
    isa::Batch batch = rerun.next(0);
    batch.cycle_read_follows = random.one_in(30);
    recalled.observe(remembering.time(batch));
    worked_out.observe(forgetful.time(batch));
    if (batch.cycle_read_follows) REQUIRE(remembering.cycle_count() == forgetful.cycle_count());
    more = !batch.ends_run();
  }
  CHECK((recalled.issues == worked_out.issues));
  CHECK((recalled.stalls == worked_out.stalls));
  CHECK((recalled.times == worked_out.times));
  CHECK((recalled.counters == worked_out.counters));
  CHECK(remembering.cycles() == forgetful.cycles());
  CHECK(forgetful.recalled() == 0);
  return static_cast<double>(remembering.recalled()) / static_cast<double>(worked_out.issues.size());
}

}  // namespace

TEST_CASE("what the fast engine recalls is what the host alone works out") {
  using pipeline::HostKind;
  // On the in-order host, the first two have an FP queue that runs more than a horizon ahead of issue.
  std::vector<std::uint64_t> seeds{144, 222};
  for (std::uint64_t seed = 1; seed <= 100; ++seed) seeds.push_back(seed);
  for (const HostKind kind : {HostKind::simple, HostKind::in_order}) {
    double recalled = 0;
    for (const std::uint64_t seed : seeds) {
      CAPTURE(seed);
      Random random{seed};
      const pipeline::Design design = kind == HostKind::simple ? pipeline::test::random_design(random)
                                      : seed % 5 == 0          ? pipeline::test::random_zfinx_design(random, kind)
                                                               : pipeline::test::random_design(random, kind);
      // A small graph fills, and is begun anew.
      recalled += compare_with_host(design, random, seed % 7 == 0 ? 100'000 : host::FastEngine::usual_graph_bytes);
    }
    CHECK(recalled / static_cast<double>(seeds.size()) > 0.3);
  }
}

TEST_CASE("what the out-of-order host recalls is what its core alone works out") {
  constexpr auto kind = pipeline::HostKind::out_of_order;
  constexpr int seeds = 32;
  double recalled = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const pipeline::Design design = seed % 8 == 0   ? pipeline::load_configuration("c910", {}).design
                                    : seed % 5 == 0 ? pipeline::test::random_zfinx_design(random, kind)
                                                    : pipeline::test::random_design(random, kind);
    // Short stretches repeat the more, and put the core into more states. A small graph fills, and is begun anew.
    host::StretchLimits limits{.shortest = 1 + random.below(8), .longest = 8 + random.below(12)};
    if (seed % 7 == 0) limits.bytes = 300'000;
    recalled += compare_with_core(design, random, limits);
  }
  CHECK(recalled / seeds > 0.2);
}

}  // namespace fpusim::testbench
