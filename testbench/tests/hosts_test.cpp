// The hosts that drive a bare cluster, on the SystemC engine.
#include <doctest/doctest.h>

#include "host/engines/engines.hpp"
#include "host/engines/pinned_cluster.hpp"
#include "host/engines/timer.hpp"
#include "host/parts/moves.hpp"
#include "host/tests/harness.hpp"
#include "isa/zfinx.hpp"
#include "pipeline/tests/random_host.hpp"
#include "testbench/cosim/cluster_stress.hpp"
#include "testbench/cosim/fast_check.hpp"
#include "testbench/random/random_program.hpp"

namespace fpusim::testbench {
namespace {

using pipeline::HostKind;

constexpr std::array real_hosts{HostKind::in_order, HostKind::out_of_order};

// The cluster's port sees when its own results come. These are the FPU's other operands too: loaded and integer ones.
std::size_t operands_used_too_soon(const host::test::Recorder& run, const pipeline::Design& design) {
  std::array<std::uint64_t, isa::register_count> written{};
  std::size_t count = 0;
  for (std::size_t i = 0; i < run.records.size(); ++i) {
    const isa::Instruction& instruction = run.records[i].instruction;
    const std::uint64_t cycle = run.issues[i].cycle;
    const isa::UpperHalves halves = isa::upper_halves_of(instruction, design.architecture);
    for (const auto& [rs1, rs2, rs3] :
         {std::array{instruction.rs1, instruction.rs2, instruction.rs3}, halves.sources}) {
      count += host::is_computed(instruction.kind) &&
               (std::max(written[rs1], written[rs2]) > cycle || written[rs3] > cycle + design.addend_delay);
    }
    const bool bypasses = design.host.kind == HostKind::out_of_order && design.out_of_order.move_bypass;
    const isa::Register copied = bypasses ? host::copied_by(instruction, design.architecture) : isa::Register{0};
    for (const isa::Register rd : {instruction.rd, halves.rd}) {
      if (rd != 0) written[rd] = copied != 0 ? written[copied] : cycle + run.issues[i].latency;
    }
  }
  return count;
}

// A list of instructions that have entered a cluster, for a test to play the host.
struct Entered {
  Entered(const std::vector<std::string>& settings, std::string_view list)
      : design(host::test::design_with(settings)), cluster(design) {
    const auto program = host::test::open_list(design, list);
    const isa::Batch batch = program->next(0);
    if (batch.state != nullptr) cluster.load_state(*batch.state);
    records.assign(batch.records.begin(), batch.records.end());
  }

  void enter() {
    for (std::size_t number = 0; number < records.size(); ++number) cluster.enter(records[number], number);
  }
  void offer(std::uint64_t number, std::uint64_t cycle) {
    REQUIRE(cluster.offer(records[number], number, cycle).hazard == pipeline::Hazard::none);
  }

  pipeline::Design design;
  host::PinnedCluster cluster;
  std::vector<isa::Record> records;
};

// Offers or reads each instruction in its cycle. Gives the field and the instruction of the mismatch, or "none".
std::string fault_of(Entered& entered, const std::vector<std::uint64_t>& cycles, std::uint64_t end = 100) try {
  entered.enter();
  for (std::size_t number = 0; number < cycles.size(); ++number) {
    if (host::is_computed(entered.records[number].instruction.kind)) {
      entered.offer(number, cycles[number]);
    } else {
      entered.cluster.read(number, cycles[number]);
    }
  }
  entered.cluster.settle(end);
  return "none";
} catch (const host::Mismatch& mismatch) {
  return fmt::format("{} of #{}", mismatch.field, mismatch.instruction_number);
}

std::string fault_of(const std::vector<std::string>& settings, std::string_view list,
                     const std::vector<std::uint64_t>& cycles, std::uint64_t end = 100) {
  return fault_of(*std::make_unique<Entered>(settings, list), cycles, end);
}

}  // namespace

TEST_CASE("the engines agree on every event, for random hosts, FPUs and programs, with flushes and without") {
  constexpr std::uint64_t length = 4000;
  for (const HostKind kind : real_hosts) {
    for (std::uint64_t seed = 1; seed <= 80; ++seed) {
      CAPTURE(seed);
      Random random{seed};
      const pipeline::Design design =
          seed <= 60 ? pipeline::test::random_design(random, kind) : pipeline::test::random_zfinx_design(random, kind);
      const auto program = random_program(design.architecture, length, seed, Aim::fpu_and_host);
      FastCheck fast{design, *program};
      host::test::Recorder recorder;
      const bool has_stress = seed % 3 == 0;
      ClusterStressor stressor{design, seed};
      std::uint64_t cycles = 0;
      try {
        const std::array<host::Observer*, 2> observers{&fast, &recorder};
        cycles = has_stress ? std::make_unique<host::PinnedCluster>(design, &stressor)->run(fast, observers)
                            : run_systemc(design, fast, observers);
        fast.finish(cycles);
      } catch (const host::Mismatch& mismatch) {
        FAIL(fmt::format("{} {} of #{}: {}, not {}", mismatch.what(), mismatch.field, mismatch.instruction_number,
                         mismatch.got.value, mismatch.expected.value));
      }
      CHECK(recorder.issues.size() == length);
      CHECK(operands_used_too_soon(recorder, design) == 0);
      CHECK(recorder.accounted_cycles() == cycles);
      CHECK(host::run_fast(design, *random_program(design.architecture, length, seed, Aim::fpu_and_host), {}) ==
            cycles - recorder.stalls["back_pressure"]);
      CHECK((stressor.flushed() > 0) == has_stress);
    }
  }
}

TEST_CASE("a random stream for a host gives each of its parts work that it can learn") {
  using enum host::Counter;
  const pipeline::Design design =
      pipeline::load_configuration(
          "c910", {"cache.size_kib=2", "icache.size_kib=2", "prefetch.streams=4", "store_queue.match_bits=12"})
          .design;
  const auto counters_of = [&](Aim aim) {
    const auto program = random_program(design.architecture, 100'000, 1, aim);
    const auto timer = host::make_fast_timer(design);
    isa::Batch batch;
    while (!(batch = program->next(0)).records.empty()) timer->time(batch);
    return *timer->time(batch).counters;
  };
  const host::Counters counted = counters_of(Aim::fpu_and_host);
  for (int counter = 0; counter < host::counter_count; ++counter) {
    CHECK_MESSAGE(counted.values[counter] >= 30, host::counter_names[counter]);
  }
  CHECK(counted[branch_mispredictions] < counted[branches] / 3);
  CHECK(counted[return_mispredictions] < counted[returns] / 3);
  CHECK(counted[forwarded_loads] > 10 * counters_of(Aim::fpu)[forwarded_loads]);
}

TEST_CASE("a drain for a new state stays apart from the next instruction's own, however the batches are cut") {
  const pipeline::Design design = host::test::design_with({"host.kind=out_of_order", "out_of_order.early_commit=true"});
  const auto program = host::test::open_list(design, "li a0, 3; fcvt.d.l f2, a0; fsqrt.d f1, f2; fence; nop; nop; nop");
  const std::span records = program->next(0).records;
  const auto waits_with = [&](bool is_timed_at_once) {
    const auto timer = host::make_fast_timer(design, {.producers = true});
    const isa::FpState state;
    host::test::Recorder recorder;
    recorder.observe(timer->time({records.first(3)}));
    recorder.observe(timer->time({records.subspan(3), &state, is_timed_at_once}));
    recorder.observe(timer->time({}));
    return recorder.waits;
  };
  CHECK(std::ranges::count(waits_with(true), "#3 drain #2") == 1);
  CHECK(waits_with(true) == waits_with(false));
}

TEST_CASE("a reader that bypasses a move gets the cluster's result for the move's source, and no sooner than that") {
  const std::vector<std::string> bypass{"host.kind=out_of_order", "out_of_order.move_bypass=true", "misc.latency=3"};
  const char* sum = "fadd.d f1, f2, f3; fmv.d f4, f1; fmul.d f5, f4, f2";
  CHECK(fault_of(bypass, sum, {0, 6, 7}) == "none");
  CHECK(fault_of({"host.kind=out_of_order", "misc.latency=3"}, sum, {0, 6, 7}) == "rs1 of #2");
  const char* store = "fadd.d f1, f2, f3; fmv.d f4, f1; fsd f4, 0(a0)";
  CHECK(fault_of(bypass, store, {0, 6, 6}) == "none");
  CHECK(fault_of(bypass, store, {0, 6, 5}) == "rs2 of #2");

  const pipeline::Design design = pipeline::load_configuration("c910", {}).design;
  const char* recurrence = R"(li a1, 3; fcvt.d.l f0, a1; fcvt.d.l f1, a1
      .rept 20
      fmv.d f2, f1; fmsub.d f1, f0, f2, f3; fmv.d f3, f2; fmv.d f4, f3
      fmadd.d f1, f0, f0, f4; fmv.d f5, f1; fsd f5, 0(a0)
      .endr)";
  CHECK(run_systemc(design, *host::test::open_list(design, recurrence), {}) ==
        host::run_fast(design, *host::test::open_list(design, recurrence), {}));
}

TEST_CASE("a host that uses a value a cycle before it has come is found out") {
  const char* sum = "fadd.d f1, f2, f3; fmul.d f4, f5, f1";
  CHECK(fault_of({}, sum, {0, 6}) == "none");
  CHECK(fault_of({}, sum, {0, 5}) == "rs2 of #1");
  CHECK(fault_of({"fpu.bypass=false"}, sum, {0, 7}) == "none");
  CHECK(fault_of({"fpu.bypass=false"}, sum, {0, 6}) == "rs2 of #1");

  const char* addend = "fadd.d f1, f2, f3; fmadd.d f4, f5, f6, f1";
  CHECK(fault_of({"fma.addend_delay=2"}, addend, {0, 4}) == "none");
  CHECK(fault_of({"fma.addend_delay=2"}, addend, {0, 3}) == "rs3 of #1");
  CHECK(fault_of({"fma.addend_delay=2", "fma.addend_chain_only=true"}, addend, {0, 5}) == "rs3 of #1");

  const char* store = "fadd.d f1, f2, f3; fsd f1, 0(a0)";
  CHECK(fault_of({}, store, {0, 6}) == "none");
  CHECK(fault_of({}, store, {0, 5}) == "rs2 of #1");

  CHECK(fault_of({}, "fadd.d f1, f2, f3; frflags a0", {0, 6}) == "none");
  CHECK(fault_of({}, "fadd.d f1, f2, f3; frflags a0", {0, 5}) == "fflags of #1");
  CHECK(fault_of({}, "fsrmi 1; fadd.d f1, f2, f3", {4, 5}) == "none");
  CHECK(fault_of({}, "fsrmi 1; fadd.d f1, f2, f3", {4, 4}) == "frm of #1");
}

TEST_CASE("a host that skips an operation, ends before a result or goes back in time is found out") {
  const char* sums = "fadd.d f1, f2, f3; fadd.d f4, f5, f6";
  CHECK(fault_of({}, sums, {0}) == "progress of #1");
  CHECK(fault_of({}, sums, {0, 1}, 6) == "progress of #1");
  CHECK(fault_of({}, sums, {3, 2}) == "cycle of #1");
}

TEST_CASE("a cluster's result, a store's data and a read of fcsr are each held to the golden record") {
  const std::array fields{"value of #0", "store_value of #1", "fcsr of #2"};
  for (std::size_t forged = 0; forged < fields.size(); ++forged) {
    const auto entered =
        std::make_unique<Entered>(std::vector<std::string>{}, "fadd.d f1, f2, f3; fsd f1, 0(a0); frflags a0");
    entered->records[forged].result ^= 2;
    CHECK(fault_of(*entered, {0, 10, 11}) == fields[forged]);
  }
}

}  // namespace fpusim::testbench
