#include "traces/replay/region.hpp"

#include <fmt/core.h>

#include "traces/tests/bare_metal.hpp"
#include "traces/tests/runs.hpp"

namespace fpusim::traces {
namespace {

using doctest::Contains;

// `outer` is 6 instructions and calls `countdown`, which recurses and ends in a tail call of `leaf`.
constexpr std::string_view calls = R"(
  .globl _start
_start:
  li a0, 2;  fcvt.d.w fa0, a0;  fsrmi 3;  jal leaf
  rdcycle s2;  jal outer
  rdcycle s3;  fsqrt.d fa0, fa0;  jal outer
  li a0, 0;  li a7, 93;  ecall
outer:
  mv s1, ra;  li a0, 1;  jal countdown;  frcsr a1;  mv ra, s1;  ret
countdown:
  beqz a0, 1f
  addi a0, a0, -1;  mv s4, ra;  jal countdown;  mv ra, s4
1:j leaf
leaf:
leaf.constprop.0:
  fdiv.d fa0, fa0, fa0;  ret
unused:
  ret
)";
constexpr std::size_t per_countdown = 8 + 2 * 2;
constexpr std::size_t per_outer = 6 + per_countdown;

std::unique_ptr<isa::Program> open_calls() {
  static const TemporaryFolder folder;
  static const std::string elf = [] {
    std::string path = folder.path() / "calls";
    run_or_throw({"riscv64-linux-gnu-gcc", "-static", "-nostdlib", folder.write("calls.s", calls), "-o", path});
    return path;
  }();
  return open_input(elf, {});
}

Records timed(isa::Program& program, const RegionOptions& options) {
  Region region(program, options);
  return drain(region, program.architecture());
}

TEST_CASE("any window of a run has that run's records, and an FPU can start on it") {
  const TemporaryFolder folder;
  const std::string elf = build_bare_metal(folder, 64, 12);
  const Records all = timed(*open_input(elf, {}), {});
  const auto log = folder.write("log", log_of(*open_input(elf, {}), {}));
  for (const std::filesystem::path& input : {std::filesystem::path(elf), log}) {
    for (std::size_t skip = 0; skip < all.size(); skip += skip / 2 + 1) {
      const std::size_t count = std::min<std::size_t>(700, all.size() - skip);
      const Records window = timed(*open_input(input, {}), {.skip = skip, .max_instructions = 700});
      CHECK(time_alike(window, {all.begin() + skip, all.begin() + skip + count}));
    }
  }
}

TEST_CASE("a function is timed from each call to its return, through recursion and tail calls") {
  CHECK(timed(*open_calls(), {.function = "outer"}).size() == 2 * per_outer);
  CHECK(timed(*open_calls(), {.function = "countdown"}).size() == 2 * per_countdown);
  CHECK(timed(*open_calls(), {.function = "leaf"}).size() == 5 * 2);
  CHECK(timed(*open_calls(), {.skip = 10, .function = "outer"}).size() == per_outer);
  CHECK(timed(*open_calls(), {.max_instructions = per_outer + 1, .function = "outer"}).size() == per_outer + 1);

  const auto program = open_calls();
  const std::uint64_t address = program->symbols().named("countdown").value_or(isa::Symbol{}).start;
  Region region(*program, {.function = fmt::format("{:#x}", address)});
  drain(region, {});
  CHECK(region.calls() == 2);
  CHECK(region.ending() == Region::Ending::program_ended);
}

TEST_CASE("a read of the cycle count after a timed call sees that call's cycles") {
  const auto program = open_calls();
  struct Spy final : isa::Program {
    isa::Program& inner;
    std::vector<std::uint64_t> reads;

    explicit Spy(isa::Program& spied) : inner(spied) {}
    const isa::Architecture& architecture() const override { return inner.architecture(); }
    const isa::Symbols& symbols() const override { return inner.symbols(); }
    const isa::Outcome& outcome() const override { return inner.outcome(); }
    isa::Batch next(std::uint64_t cycle) override {
      const isa::Batch batch = inner.next(cycle);
      for (const isa::Record& record : batch.records) {
        if (record.instruction.kind == isa::Kind::read_cycle) {
          reads.push_back(static_cast<std::uint64_t>(record.result));
        }
      }
      return batch;
    }
  } spy(*program);

  Region region(spy, {.function = "outer"});
  std::uint64_t cycle = 0;
  for (isa::Batch batch = region.next(0); !batch.records.empty();) {
    cycle += batch.records.size();
    batch = region.next(batch.cycle_read_follows ? cycle : 12345);
  }
  CHECK(spy.reads == std::vector<std::uint64_t>{0, per_outer});
}

TEST_CASE("the log of a function's calls replays, though the registers changed in between") {
  const auto program = open_calls();
  Region region(*program, {.function = "leaf"});
  const Replayed replayed(log_of(region, {}));
  CHECK(replayed.records.size() == 5 * 2);
  CHECK(replayed.findings.unchecked == 5);
}

TEST_CASE("a log is checked no further than it is timed") {
  const TemporaryFolder folder;
  const auto replay = open_input(folder.write("log", log_of(*open_calls(), {})), {});
  CHECK(timed(*replay, {.skip = 1, .max_instructions = 1}).size() == 1);
  CHECK(as_replay(*replay)->findings().checked + as_replay(*replay)->findings().unchecked == 1);
}

TEST_CASE("a stop ends the run at the next batch, and a limit where it says") {
  std::atomic<bool> stop = false;
  const auto program = open_calls();
  Region stopped(*program, {.stop = &stop});
  CHECK(!stopped.next(0).records.empty());
  stop = true;
  CHECK(stopped.next(0).records.empty());
  CHECK(stopped.ending() == Region::Ending::stopped);

  Region limited(*program, {.skip = 2, .max_instructions = 1});
  CHECK(limited.next(0).records.size() == 1);
  CHECK(limited.next(0).records.empty());
  CHECK((limited.ending() == Region::Ending::limit_reached && limited.skipped() == 2));
}

TEST_CASE("a region that is never reached is an error") {
  CHECK_THROWS_WITH_AS(timed(*open_calls(), {.function = "outre"}), Contains("did you mean 'outer'?"), InputError);
  CHECK_THROWS_WITH_AS(timed(*open_calls(), {.function = "unused"}), Contains("never called"), InputError);
  CHECK_THROWS_WITH_AS(timed(*open_calls(), {.skip = 1000}), Contains("nothing is left to time"), InputError);
  const auto replay = open_input(TemporaryFolder().write("log", log_of(*open_calls(), {})), {});
  CHECK_THROWS_WITH_AS(timed(*replay, {.function = "outer"}), Contains("give the function's address"), InputError);
}

}  // namespace
}  // namespace fpusim::traces
