#include <doctest/doctest.h>
#include <fmt/format.h>

#include <map>
#include <set>
#include <sstream>

#include "analysis/driver/mismatch_report.hpp"
#include "analysis/reports/activity.hpp"
#include "analysis/reports/hot_spots.hpp"
#include "analysis/reports/kanata.hpp"
#include "analysis/reports/life.hpp"
#include "analysis/reports/numerics.hpp"
#include "analysis/reports/summary.hpp"
#include "analysis/reports/timeline.hpp"
#include "host/engines/engines.hpp"
#include "pipeline/design/config.hpp"
#include "support/random.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"
#include "testbench/random/random_program.hpp"

namespace fpusim::analysis {
namespace {

using host::Cause;
using pipeline::Design;
using Observers = std::vector<host::Observer*>;

Design design_with(const std::vector<std::string>& settings) {
  return pipeline::load_configuration("default", settings).design;
}

// Times a bare list of instructions.
std::unique_ptr<isa::Program> time_list(std::string_view assembly, const Design& design, const Observers& observers,
                                        std::uint64_t iterations = 1) {
  const TemporaryFolder folder;
  auto program = isa::open_program(folder.write("list.s", assembly), design.architecture, {.iterations = iterations});
  host::run_fast(design, *program, observers);
  return program;
}

std::string last_waits(std::string_view assembly, const std::vector<std::string>& settings = {}) {
  const Design design = design_with(settings);
  Windows windows(design, 0, 100, 1);
  time_list(assembly, design, {&windows});
  return describe(windows.all().at(0).back().waits);
}

// With each run of spaces as one.
std::string squeezed(std::string text) {
  text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }), text.end());
  return text;
}

#define CHECK_HAS(text, part) CHECK_MESSAGE(squeezed(text).find(part) != std::string::npos, text)

TEST_CASE("a stall names the instruction that it waited for") {
  CHECK(last_waits("fadd.d f1,f2,f3; nop; fadd.d f4,f1,f1\n") == "fp_dependency 4 on #0");
  CHECK(last_waits("fadd.d f1,f2,f3; fadd.d f5,f2,f3; fadd.d f4,f5,f1\n") == "fp_dependency 5 on #1");
  CHECK(last_waits("fadd.d f1,f2,f3; fadd.d f4,f1,f1\n", {"fpu.bypass=false"}) == "fp_dependency 6 on #0");
  CHECK(last_waits("fcvt.w.d a0,f1; addi a1,a0,1\n") == "fp_dependency 2 on #0");
  CHECK(last_waits("fadd.d f1,f2,f3; fld f2,0(a0); fadd.d f4,f1,f2\n") == "load_use 1 on #1, fp_dependency 3 on #0");
  CHECK(last_waits("mul a0,a1,a2; nop; add a3,a0,a0\n") == "integer_dependency 1 on #0");
  CHECK(last_waits("div a0,a1,a2; nop; div a3,a1,a2\n") == "integer_dependency 18 on #0");
  CHECK(last_waits("fadd.d f1,f2,f3; nop; fmv.d f1,f2\n") == "write_order 4 on #0");
  CHECK(last_waits("fadd.d f1,f2,f3; nop; nop; fcvt.s.d f4,f2\n") == "write_port 1 on #0");
  CHECK(last_waits("fadd.d f1,f2,f3; fmv.d f4,f2; frflags a0\n") == "fcsr 5 on #0");
  CHECK(last_waits("nop; j 1f; 1: nop\n") == "branch 1 on #1");
  CHECK(last_waits("fadd.d f1,f2,f3; nop; fmul.d f4,f2,f3\n", {"fma.interval=4"}) == "unit_busy 2 on #0");
}

TEST_CASE("with two dividers busy, the one that is free first is named") {
  const std::string waits = last_waits("fdiv.d f1,f2,f3; fdiv.s f4,f5,f6; fdiv.d f7,f2,f3\n", {"div.count=2"});
  CHECK(waits.starts_with("divider_busy"));
  CHECK(waits.ends_with("on #1"));
}

TEST_CASE("the timeline draws each stage in its cycle") {
  const Design design;
  Windows windows(design, std::nullopt, 32, 4);
  time_list("fmul.d f1,f2,f3; fadd.d f4,f1,f2\n", design, {&windows});
  std::istringstream text(timeline_text(design, *windows.busiest()));
  std::vector<std::string> lines;
  for (std::string line; std::getline(text, line);) lines.push_back(line);
  const std::size_t column = lines.at(1).find("|0");
  CHECK(lines.at(1).find("|10") == column + 10);
  CHECK(lines.at(2).substr(column) == "IUAMNRF");
  CHECK(lines.at(3).substr(column) == " .....IUAMNRF  fp_dependency 5 on #0");
}

TEST_CASE("the summary and the hot spots of a dependent chain are those derived by hand") {
  const Design design;
  Totals totals;
  HotSpots spots(design.host.kind);
  const auto program = time_list("fmadd.d f1,f1,f2,f3\n", design, {&totals, &spots}, 1000);
  // 1,000 issues, 999 waits of 5, and the last one's 6 stages.
  CHECK_HAS(summary_text(totals, design), "6,001 cycles, 1,000 instructions (100.0% FP), IPC 0.167");
  CHECK_HAS(summary_text(totals, design), "fp_dependency 4,995 83.2%");
  CHECK_HAS(summary_text(totals, design), "fma 1,000 16.7%");
  CHECK_HAS(spots.text(program->symbols(), 10), "fmadd.d ft1, ft1, ft2, ft3 fp_dependency on fmadd.d at");
  CHECK_HAS(spots.text(program->symbols(), 10), "(draining) 6 ");
}

TEST_CASE("the numerical profile finds the instruction that made a NaN, not those that passed it on") {
  const Design design;
  Numerics numerics(design.architecture);
  const TemporaryFolder folder;
  const auto list =
      folder.write("list.s",
                   "fcvt.d.w f0,zero; li a0,1; fcvt.d.w f1,a0; fdiv.d f2,f1,f0; fsub.d f3,f2,f2; fadd.d f4,f3,f1\n"
                   "fmv.d.x f5,a0; fadd.d f6,f5,f5; fadd.d f7,f5,f1\n");
  const auto program = isa::open_program(list, design.architecture);
  for (isa::Batch batch; !(batch = program->next(0)).ends_run();) numerics.observe(batch);
  const std::string text = numerics.text(program->symbols(), 10);
  CHECK_HAS(text, "nan_made 1 4\n");
  CHECK_HAS(text, "invalid 1 4\n");
  CHECK_HAS(text, "divide_by_zero 1 3\n");
  CHECK_HAS(text, "underflow 0\n");
  CHECK_HAS(text, "subnormal_operand 2 7\n");
  CHECK_HAS(text, "subnormal_result 1 7\n");
  CHECK_HAS(text, "inexact 1 8\n");
  CHECK_HAS(text, "The first NaN was made by #4, fsub.d ft3, ft2, ft2");
  CHECK_HAS(text, "rs1 0x7ff0000000000000 inf");
}

TEST_CASE("a mismatch report gives the cycle, the place, the operands and the command") {
  const auto program = time_list("nop\n", {}, {});
  host::Mismatch mismatch("stage align of fma0.f32", "sticky", {"model", "0x1"}, {"RTL", "0x0"});
  mismatch.cycle = 41;
  mismatch.instruction_number = 7;
  mismatch.record = isa::Record{.instruction = isa::decode(0x00c5f553, {}), .pc = 0x100};
  mismatch.record->operands = {0xffffffff3dcccccd, 0x3f800000};
  const std::string text = mismatch_text(mismatch, *program, "fpusim cosim 'a b.c'");
  CHECK_HAS(text, "MISMATCH in cycle 41: stage align of fma0.f32, field sticky\n model 0x1\n RTL 0x0\n");
  CHECK_HAS(text, "Instruction #7: fadd.s fa0, fa1, fa2");
  CHECK_HAS(text, "rs1 0xffffffff3dcccccd 0.1\n rs2 0x000000003f800000 not NaN-boxed\n");
  CHECK_HAS(text, "fpusim cosim 'a b.c'");
}

// Holds every producer to the definition of its cause.
class ProducerCheck final : public WaitObserver {
 public:
  explicit ProducerCheck(const Design& design) : bypass_(design.fpu.bypass) {}

  std::set<Cause> seen;
  int wrong = 0;

 private:
  void on_issue(const Issued& issued, std::span<const Wait> waits) override {
    std::uint64_t end = first_cycle(issued, waits);
    for (const Wait& wait : waits) {
      end += wait.cycles;
      seen.insert(wait.cause);
      if (wait.cause != Cause::subnormal &&
          !(wait.producer && explains(wait.cause, earlier_.at(*wait.producer), issued, end))) {
        ++wrong;
      }
    }
    earlier_.push_back(issued);
  }

  bool explains(Cause cause, const Issued& producer, const Issued& waiter, std::uint64_t end) const {
    const isa::Register rd = producer.instruction.rd;
    const isa::Instruction& waiting = waiter.instruction;
    const bool feeds = rd == waiting.rs1 || rd == waiting.rs2 || rd == waiting.rs3;
    switch (cause) {
      case Cause::load_use:
      case Cause::fp_dependency: return feeds && end - producer.done() <= (bypass_ ? 0 : 1);
      case Cause::integer_dependency: return producer.done() == end;
      case Cause::write_order: return rd == waiting.rd;
      case Cause::divider_busy:
      case Cause::unit_busy: return producer.issue.cycle + producer.issue.interval == end;
      default: return producer.number < waiter.number;
    }
  }

  bool bypass_;
  std::vector<Issued> earlier_;
};

TEST_CASE("on random programs and designs every report adds up, and every producer explains its stall") {
  Random random(4);
  std::set<Cause> seen;
  for (int trial = 0; trial < 30; ++trial) {
    Design design;
    design.fma.latency = pipeline::ByFormat{random.between(2, 8)};
    design.fma.interval = pipeline::ByFormat{random.between(1, 2)};
    design.div.count = random.between(1, 2);
    design.fpu.bypass = random.one_in(2);
    design.fpu.subnormal_penalty = random.between(0, 3);
    design.host.issue_width = random.between(1, 2);
    design.host.load_latency = random.between(1, 5);

    Totals totals;
    Activity activity(design);
    HotSpots spots(design.host.kind);
    ProducerCheck producers(design);
    const auto stream = testbench::random_program(design.architecture, 5000, trial);
    const std::uint64_t cycles = host::run_fast(design, *stream, Observers{&totals, &activity, &spots, &producers});

    CHECK(totals.cycles().total() == cycles);
    CHECK(producers.wrong == 0);
    seen.merge(producers.seen);
    Activity::Stretch over_time;
    for (const Activity::Stretch& stretch : activity.stretches()) over_time += stretch;
    CHECK(over_time.cycles.by_cause == totals.cycles().by_cause);
    for (const pipeline::Unit unit : pipeline::all_units) {
      CHECK(over_time.busy[static_cast<int>(unit)] == totals.use(unit).busy_cycles);
    }
    CHECK(activity.stretches().size() <= Activity::most_stretches);

    const std::string json = spots.json(isa::Symbols{}, 0).compact();
    std::uint64_t by_function = 0;
    for (std::size_t at = 0; (at = json.find("\"cycles\":", at)) != std::string::npos;) {
      by_function += std::stoull(json.substr(at += 9));
    }
    CHECK(by_function == cycles);
  }
  CHECK(seen.size() >= 9);
}

TEST_CASE("windows stay few and evenly spread, and each is what a window placed there would hold") {
  const Design design;
  const std::string list = "fadd.d f1,f1,f2; fld f3,0(a0); fmul.d f4,f3,f3\n";
  Windows spread(design, std::nullopt, 10, 8);
  Windows placed(design, 3 * 40960, 10, 1);
  time_list(list, design, {&spread, &placed}, 100'000);
  REQUIRE(spread.all().size() == 8);
  for (std::size_t index = 0; index < 8; ++index) CHECK(spread.all()[index].front().issued.number == index * 40960);
  CHECK(timeline_text(design, placed.all().at(0)) == timeline_text(design, spread.all()[3]));
  CHECK_HAS(timeline_text(design, placed.all()[0]), "on #122877");
}

TEST_CASE("a table of sites stops growing, and loses no count") {
  SiteTable<std::uint64_t> table;
  for (std::uint64_t pc = 0; pc < table.capacity + 100; ++pc) ++table[{4 * pc, {}}];
  CHECK(table.ranked(std::identity{}).size() == table.capacity);
  CHECK(table.overflow() == 100);
}

TEST_CASE("the Kanata log gives each stage its cycle, and a consumer its producer") {
  const Design design;
  const TemporaryFolder folder;
  const isa::Symbols symbols;
  OutputFile file(folder.path() / "log");
  KanataLog log(file, design, symbols, 1, 2);
  time_list("nop; fmul.d f1,f2,f3; fadd.d f4,f1,f2; nop\n", design, {&log});
  log.finish();
  file.commit();

  std::istringstream lines(read_text(folder.path() / "log"));
  std::string line;
  std::getline(lines, line);
  CHECK(line == "Kanata\t0004");
  std::map<int, std::string> lives;
  for (int cycle = 0; std::getline(lines, line);) {
    const int number = std::stoi(line.substr(line.find('\t')));
    if (line[0] == 'C') cycle = line[1] == '=' ? number : cycle + number;
    if (line[0] == 'S') lives[number] += fmt::format("{}@{} ", line.substr(line.rfind('\t') + 1), cycle);
    if (line[0] == 'I' || line[0] == 'R' || line[0] == 'W') lives[number] += fmt::format("<{}@{}> ", line, cycle);
  }
  CHECK(lives.size() == 2);
  CHECK(lives[0] == "<I\t0\t1\t0@1> I@1 U@2 A@3 M@4 N@5 R@6 F@7 <R\t0\t0\t0@8> ");
  CHECK(lives[1] == "<I\t1\t2\t0@2> stl@2 <W\t1\t0\t0@7> I@7 U@8 A@9 M@10 N@11 R@12 F@13 <R\t1\t1\t0@14> ");
}

}  // namespace
}  // namespace fpusim::analysis
