// The reports on every host.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <fpusim/run.hpp>
#include <map>

#include "analysis/reports/activity.hpp"
#include "analysis/reports/counters.hpp"
#include "analysis/reports/hot_spots.hpp"
#include "analysis/reports/kanata.hpp"
#include "analysis/reports/life.hpp"
#include "analysis/reports/timeline.hpp"
#include "analysis/sweep/stored.hpp"
#include "host/engines/engines.hpp"
#include "host/tests/harness.hpp"
#include "pipeline/tests/random_host.hpp"
#include "support/text.hpp"
#include "testbench/random/random_program.hpp"

namespace fpusim::analysis::hosts_test {
namespace {

using host::Counter;
using pipeline::HostKind;

struct Listing : TemporaryFolder {
  ProgramSpec of(std::string_view text, std::uint64_t iterations = 1) const {
    return {.path = write("list.s", text), .iterations = iterations};
  }
};

bool has(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

// What is wrong with a Kanata log of whole lives, or nothing. Adds up the cycles in its second lane too.
std::string fault_in_kanata(const std::string& log, std::uint64_t instructions, std::uint64_t& stalled) {
  std::map<std::string_view, std::uint64_t> alive;  // with the cycle in which its last stall began
  std::uint64_t cycle = 0;
  std::uint64_t retired = 0;
  for (const std::string_view line : split(log, "\n")) {
    const std::vector<std::string_view> fields = split(line, "\t");
    if (fields[0] == "Kanata") continue;
    if (fields[0].starts_with('C')) {
      const auto step = parse_decimal<std::int32_t>(fields[1]);
      if (!step) return "time goes back: " + std::string{line};
      cycle += *step;
      continue;
    }
    if (fields[0] == "I") alive[fields[1]];
    if (!alive.contains(fields[1])) return "not in flight: " + std::string{line};
    if (fields[0] == "S" && fields[2] == "1") alive[fields[1]] = cycle;
    if (fields[0] == "E") stalled += cycle - alive[fields[1]];
    if (fields[0] == "R") retired += alive.erase(fields[1]);
  }
  return retired == instructions ? "" : "some instructions never retire";
}

void check_lives(const pipeline::Design& design, const Window& window) {
  int wrong = 0;
  for (const auto& [issued, waits] : window) {
    const Life life = life_of(design, issued, waits);
    std::uint64_t issue = life.first;
    for (auto phase = life.phases.begin(); phase != life.phases.end() && phase->letter != phase::issue; ++phase) {
      issue += phase->cycles;
    }
    const host::StageTimes times = issued.times.value();
    wrong += life.first != times.fetch || issue != issued.issue.cycle || life.end != times.commit + 1;
    wrong += life.phases.back().letter != phase::commit || (!waits.empty() && issued.counted > times.commit);
    // With no FP queue, the in-order host counts an instruction as it enters its unit.
    const bool counts_at_unit = design.host.kind == HostKind::in_order && design.in_order.fp_queue == 0;
    wrong += counts_at_unit && issued.counted > issued.issue.cycle;
  }
  CHECK(wrong == 0);
}

void check_counters(const pipeline::Design& design, host::Counters counters) {
  for (const CounterRow& row : counters_of(design)) {
    if (row.whole) CHECK_MESSAGE(counters[row.counter] <= counters[*row.whole], row.name());
  }
  for (const CounterRow& row : counters_of(design)) counters[row.counter] = 0;
  // Only a predictor that can be wrong has a use for these.
  counters[Counter::target_lookups] = 0;
  for (int counter = 0; counter < host::counter_count; ++counter) {
    CHECK_MESSAGE(counters.values[counter] == 0, host::counter_names[counter], " is counted, but not reported");
  }
}

std::uint64_t sum_of(const Json& list, std::string_view key) {
  std::uint64_t sum = 0;
  for (const Json& item : list.items()) sum += item[key].count();
  return sum;
}

// A unit is busy from an instruction's issue, for its interval.
void check_busy_cycles(const Activity& activity, const Window& run) {
  const std::vector<Activity::Stretch> stretches = activity.stretches();
  std::vector<Activity::Stretch> expected(stretches.size());
  const std::uint64_t width = stretches.front().cycles.total();
  // Longer stretches have an inside, where an instruction that slips far is placed only roughly.
  const std::size_t exact = width <= 256 ? stretches.size() : 0;
  for (const Passage& passage : run) {
    const host::Issue& issue = passage.issued.issue;
    for (int cycle = 0; issue.unit != pipeline::Unit::none && cycle < issue.interval; ++cycle) {
      ++expected.at((issue.cycle + cycle) / width).busy[static_cast<int>(issue.unit)];
    }
  }
  CHECK(std::ranges::equal(std::span{stretches}.first(exact), std::span{expected}.first(exact), {},
                           &Activity::Stretch::busy, &Activity::Stretch::busy));
}

TEST_CASE("on random hosts every report adds up, and every life runs from fetch to commit") {
  Random random(13);
  const TemporaryFolder folder;
  const isa::Symbols symbols;
  for (int trial = 0; trial < 40; ++trial) {
    const auto design = pipeline::test::random_design(random, trial % 2 ? HostKind::in_order : HostKind::out_of_order);
    INFO(fmt::to_string(fmt::join(pipeline::to_settings(design), " ")));
    Totals totals;
    Activity activity(design);
    HotSpots spots(design.host.kind);
    Windows whole(design, 0, 3000, 1);
    Windows late(design, 2900, 40, 1);
    OutputFile file(folder.path() / "log");
    KanataLog log(file, design, symbols, 0, 3000);
    const auto stream = testbench::random_program(design.architecture, 3000, trial);
    const std::uint64_t cycles =
        host::run_fast(design, *stream, std::vector<host::Observer*>{&totals, &activity, &spots, &whole, &late, &log});

    CHECK(totals.cycles().total() == cycles);
    const Window& all = whole.all().at(0);
    const auto is_first_in_cycle = [](const Passage& passage) { return passage.issued.issue.slot == 0; };
    CHECK(totals.cycles().issuing() == std::ranges::count_if(all, is_first_in_cycle));
    Activity::Stretch over_time;
    for (const Activity::Stretch& stretch : activity.stretches()) over_time += stretch;
    CHECK(over_time.cycles.by_cause == totals.cycles().by_cause);
    CHECK(over_time.instructions == totals.instructions());
    CHECK(activity.stretches().size() > Activity::most_stretches / 4);
    check_busy_cycles(activity, all);

    const Json json = spots.json(symbols, 3000);
    CHECK(sum_of(json["functions"], "cycles") == cycles);
    const host::Counters& counters = totals.counters();
    check_counters(design, counters);
    CHECK(sum_of(json["marked"]["icache_miss"], "count") <= counters[Counter::icache_misses]);
    if (design.host.kind == HostKind::in_order) {
      CHECK(sum_of(json["marked"]["dcache_miss"], "count") == counters[Counter::dcache_misses]);
    }

    check_lives(design, all);
    CHECK(timeline_text(design, late.all().at(0)) == timeline_text(design, {all.begin() + 2900, all.begin() + 2940}));
    log.finish();
    file.commit();
    std::uint64_t stalled = 0;
    CHECK(fault_in_kanata(read_text(folder.path() / "log"), 3000, stalled) == "");
    CHECK(stalled > 0);
    CHECK(stalled <= totals.cycles().stalled());
  }
}

TEST_CASE("the timeline leaves out the middle of a long miss, and numbers the cycles after it") {
  const Listing folder;
  const RunResult result = run(folder.of("ld a1, 0(a0); add a2, a1, a1\n"),
                               {.settings = {"host.kind=in_order", "cache.size_kib=1", "cache.miss_penalty=5000"}},
                               {.reports = {.timeline = true}});
  INFO(result.report);
  CHECK(has(result.report, "Timeline (in_order host)"));
  // The load issues in cycle 1, and has its data 5,000 + 2 cycles later.
  CHECK(has(result.report, "  |0  ~|4996  "));
  CHECK(has(result.report, "  =ILL~LLLLLLLLC  "));
  CHECK(has(result.report, "  ==..~.......IXC  "));
  CHECK(has(result.report, "[dcache_miss]"));
}

TEST_CASE("a stall names a producer that is thousands of instructions back") {
  const Listing folder;
  const RunResult result = run(folder.of("ld a1, 0(a0)\n.rept 3000\nnop\n.endr\nadd a2, a1, a1\n"),
                               {.settings = {"host.kind=in_order", "cache.size_kib=1", "cache.miss_penalty=5000"}},
                               {.reports = {.hot_spots = true, .timeline = true, .window_start = 3001}});
  INFO(result.report);
  CHECK(has(result.report, "cache_miss on ld at"));
  CHECK(has(result.report, " on #0"));
}

TEST_CASE("the simple host counts its cache's accesses and misses on both engines, and has no other counter") {
  const Listing folder;
  const ProgramSpec program = folder.of("ld a1, 0(a0); fsd f1, 1024(a0); fld f2, 1032(a0); nop\n", 50);
  CHECK(run(program).counters.empty());
  for (const Engine engine : {Engine::fast, Engine::systemc}) {
    const RunResult result = run(program, {.settings = {"cache.size_kib=1", "cache.ways=1"}},
                                 {.engine = engine, .reports = {.hot_spots = true}});
    CHECK(result.host == "simple");
    CHECK(result.counters == std::map<std::string, std::uint64_t>{{"dcache_accesses", 150}, {"dcache_misses", 100}});
    const Rate& rate = result.rates.at("dcache_misses");
    CHECK(rate.of == "dcache_accesses");
    CHECK(rate.share == doctest::Approx(2.0 / 3));
    CHECK(rate.per_thousand_instructions == doctest::Approx(500));
    CHECK_MESSAGE(has(result.report, "Data cache misses by instruction"), result.report);
  }
}

TEST_CASE("a report names its preset, what was changed on top, its host, and the branch that is mispredicted") {
  const Listing folder;
  const ProgramSpec program = folder.of("bnez zero, 1f; nop; 1: beqz zero, 2f; nop; 2: nop\n", 100);
  for (const auto& [preset, host, counted] :
       {std::array<std::string, 3>{"cva6", "in_order", "issue"}, {"c910", "out_of_order", "commit"}}) {
    const RunResult result = run(program, {preset, {"branch.predictor=none"}}, {.reports = {.hot_spots = true}});
    INFO(result.report);
    CHECK(result.host == host);
    CHECK(has(result.report, fmt::format("Engine fast, on {} with branch.predictor=none ({} host)\n", preset, host)));
    CHECK(has(result.report, "\n    " + counted + ' '));
    CHECK(has(result.report, "refill after a misprediction"));
    CHECK(has(result.report, "of 200 branches; 250.00 per 1,000 instructions"));
    CHECK(result.counters.contains("order_violations") == (host == "out_of_order"));
    const std::vector<Json> mispredicted =
        Json::read(folder.write("result.json", result.json))["marked"]["mispredicted"].items();
    REQUIRE(mispredicted.size() == 1);
    CHECK(mispredicted[0]["instruction"].text().starts_with("beq"));
    CHECK(mispredicted[0]["count"].count() == 100);
  }
}

TEST_CASE("designs that differ only in their hosts share one synthesis, unless the FPU has more ports") {
  const auto name = [](const std::vector<std::string>& settings) {
    return sweep::synthesis_name({}, host::test::design_with(settings));
  };
  CHECK(name({"host.kind=in_order", "branch.counters=64", "icache.size_kib=8", "in_order.window=4"}) == name({}));
  CHECK(name({"host.kind=out_of_order", "host.issue_width=4", "fpu.issue_ports=1"}) == name({}));
  CHECK(name({"host.kind=out_of_order", "host.issue_width=4"}) == name({"host.issue_width=2"}));
  CHECK(name({"host.issue_width=2"}) != name({}));
}

TEST_CASE("a log with no values is timed as its report says: no load meets a store, and a divide is at its slowest") {
  std::string log;
  for (int pass = 0; pass < 20; ++pass) {
    log += fmt::format(
        "core   0: {:#018x} (0x02c5c533) div     a0, a1, a2\ncore   0: {:#018x} (0x00d53023) sd      a3, 0(a0)\n"
        "core   0: {:#018x} (0x0007b703) ld      a4, 0(a5)\n",
        0x80000000U + 12 * pass, 0x80000004U + 12 * pass, 0x80000008U + 12 * pass);
  }
  const TemporaryFolder folder;
  for (const char* preset : {"cva6", "c910"}) {
    const RunResult result = run({.path = folder.write("spike.log", log)}, {preset});
    INFO(result.report);
    CHECK(has(result.report, "The log has no addresses, so no load waits for an older store"));
    CHECK(has(result.report, "the log does not show (20) are timed at their longest latency"));
    CHECK(result.stalls.at("memory_order") == 0);
    CHECK(result.cycles > 20 * 20);
    for (const auto& rate : result.rates)
      CHECK_MESSAGE((rate.second.of != "loads" || rate.second.share == 0), rate.first);
  }
}

}  // namespace
}  // namespace fpusim::analysis::hosts_test
