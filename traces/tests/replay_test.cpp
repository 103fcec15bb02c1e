#include <fmt/core.h>

#include <cstdlib>
#include <sstream>

#include "cmake/test_needs.hpp"
#include "support/random.hpp"
#include "traces/tests/bare_metal.hpp"
#include "traces/tests/lines.hpp"
#include "traces/tests/runs.hpp"

namespace fpusim::traces {
namespace {

using doctest::Contains;
using isa::Kind;

Lines split(const std::string& text) {
  Lines lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::string join(std::span<const std::string> lines) {
  std::string text;
  for (const std::string& line : lines) text += line + "\n";
  return text;
}

// The program saves fs0 before it has written it.
constexpr std::uint64_t saved_registers = 1;

struct Executed {
  explicit Executed(int xlen) : elf(build_bare_metal(folder, xlen)) {
    const auto program = open_input(elf, {});
    log = log_of(*program, program->architecture());
    records = drain(*open_input(elf, {}), program->architecture());
  }

  TemporaryFolder folder;
  std::string elf;
  std::string log;
  Records records;
};

const Executed& executed() {
  static const Executed run(64);
  return run;
}

TEST_CASE("a program's log replays as the same instructions, all checked") {
  for (const int xlen : {32, 64}) {
    const Executed run(xlen);
    const Replayed replayed(run.log);
    CHECK(replayed.program->architecture().xlen == xlen);
    CHECK(time_alike(replayed.records, run.records));
    CHECK((replayed.findings.checked > 200 && replayed.findings.unchecked <= saved_registers &&
           replayed.wrong_lines.empty()));
    CHECK(replayed.program->outcome().state == isa::Outcome::State::exited);
  }
}

TEST_CASE("every form of a log gives the same records") {
  const Replayed usual(third);
  CHECK(usual.findings.checked == 2);
  CHECK(usual.notes.empty());
  CHECK(usual.records[2].operands[1] == 0x4008000000000000);
  const std::string oldest =
      replaced(replaced(replaced(third, "core   0: ", ""), " c1_fflags 0x0000000000000001", ""), "x5 ", "x 5");
  for (const std::string& log : {
           oldest,
           replaced(third, "f3  0x3fd5555555555555", "f 3 0X3FD5555555555555  "),
           replaced(third, " ", "\t"),
           replaced(third, "\n", "\r\n"),
           replaced(third, "core   0", "core 12"),
           replaced(third, "c1_fflags", "c3_fcsr"),
           replaced(third, "\n", "\n3 0x10 apples\ncore 0: 2 threads\n\nno line ending: "),
           "no line ending: " + oldest,
           replaced(third, "0x", ""),
           replaced(oldest, "0x", ""),
           replaced(third, "\n", "  # a note\n#"),
           "# core 0: 3 0xPC (0xWORD)\n// " + commits({divide}) + third + "  # " + commits({divide}),
           replaced(third, "\n", "\n3 0x1f (0x2a) is the answer\n"),
           "bbl loader\n" + third.substr(0, third.size() - 1),
       }) {
    INFO(log);
    const Replayed replayed(log);
    CHECK(time_alike(replayed.records, usual.records));
    CHECK(replayed.findings.checked == 2);
    CHECK(replayed.wrong_lines.empty());
  }
}

TEST_CASE("a wrong result is shown with its line, its operands and the right answer") {
  const Replayed replayed(commits({load_one, load_three, divide_up}));
  CHECK(replayed.findings.mismatches == 1);
  CHECK(
      replayed.says("core.log:3: fdiv.d ft3, ft1, ft2 at pc 0x1008 has the wrong result\n"
                    "  ft1            0x3ff0000000000000  1\n"
                    "  ft2            0x4008000000000000  3\n"
                    "  frm            rne\n"
                    "  log            0x3fd5555555555556  0.33333333333333337\n"
                    "  golden         0x3fd5555555555555  0.3333333333333333\n"));
}

TEST_CASE("whichever bit of whichever FP result, flag or stored value is changed, that line alone is named") {
  const Lines lines = split(executed().log);
  Random random(1);
  int changed = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const isa::Record& record = executed().records[i];
    // Nothing in a log tells what a load should give, or what fcsr held at the start.
    if (record.instruction.kind <= Kind::fp_load || i < 100) continue;
    Lines wrong = lines;
    std::string& line = wrong[i];
    const bool in_flags = record.flags != 0 && record.instruction.rd % 32 > 1 && random.one_in(3);
    const bool is_narrow = record.instruction.kind == Kind::fp_csr || in_flags;
    const std::size_t end = in_flags ? line.find("c1_fflags") + 28 : line.size();
    char& digit = line[end - 1 - (is_narrow ? 0 : random.between(0, 7))];
    digit =
        "0123456789abcdef"[std::stoi(std::string(1, digit), nullptr, 16) ^ 1 << random.between(0, is_narrow ? 2 : 3)];
    CHECK_MESSAGE(Replayed(join(wrong)).wrong_lines == Numbers{i + 1}, line);
    ++changed;
  }
  CHECK(changed > 200);
}

TEST_CASE("a core's wrong result is not blamed again on the instruction that used it") {
  const Replayed replayed(commits({load_one, load_three, divide_up, "(0x02318253) f4  0x3fe5555555555556"}));
  CHECK(replayed.wrong_lines == Numbers{3});
  CHECK(replayed.findings.checked == 2);
}

TEST_CASE("a missing flag, write, box or trap is a mismatch") {
  const std::string set_frm_5 = "(0x0022d073) c2_frm 0x0000000000000005";
  const std::string enable = "(0x3002a073) c768_mstatus 0x0000000000002000";
  const std::pair<std::string, const char*> cases[] = {
      {commits({enable, load_one, load_three, "(0x1a20f1d3) f3  0x3fd5555555555555"}), "wrong flags"},
      {commits({load_one, load_three, "(0x1a20f1d3) f3  0x3fd5555555555555", "(0x001022f3) x5  0x0000000000000000"}),
       "reads the wrong value"},
      {commits({enable, load_one, load_three, "(0x1a20f1d3) c1_fflags 0x0000000000000001"}), "writes no register"},
      {commits({enable, load_one, load_three, "(0x00052087) f1  0x000000003f800000"}), "not NaN-boxed"},
      {commits({set_frm_5, load_one, load_three, divide}), "did not trap, though the mode in frm is reserved"},
      {commits({enable, load_one, load_three, replaced(divide, "f1d3", "d1d3")}), "its encoding is reserved"},
  };
  for (const auto& entry : cases) {
    const Replayed replayed(entry.first);
    CHECK_MESSAGE((replayed.wrong_lines == Numbers{4} && replayed.says(entry.second)), entry.first, replayed.notes);
  }
}

TEST_CASE("a log may start at any line: what it has not shown is unchecked, and nothing is wrong") {
  const Lines lines = split(executed().log);
  std::uint64_t unchecked = 0;
  for (std::size_t first = 0; first < lines.size(); ++first) {
    const Replayed replayed(join(std::span(lines).subspan(first)));
    REQUIRE_MESSAGE(replayed.wrong_lines.empty(), first, replayed.notes);
    REQUIRE(replayed.records.size() == lines.size() - first);
    unchecked += replayed.findings.unchecked;
  }
  CHECK(unchecked > lines.size());
}

TEST_CASE("a rounding mode that the log does not show is inferred, and then held to") {
  const Replayed replayed(commits({load_one, load_three, divide_up, divide_up, divide}, 0x8000));
  CHECK(replayed.wrong_lines == Numbers{5});
  CHECK(replayed.says("rup, going by the results up to line 3"));
}

TEST_CASE("the FPU is soon given the values that a log started without") {
  Lines tails{"(0x222101d3) f3  0x4008000000000000", load_one};  // a copy of a register never seen
  tails.insert(tails.end(), 2000, "(0x1a30f253) c1_fflags 0x0000000000000001 f4  0x3fd5555555555556");
  const Replayed replayed(commits(tails, 0x8000));
  CHECK((replayed.findings.unchecked == 1 && replayed.findings.checked == 2000 && replayed.wrong_lines.empty()));
  CHECK(replayed.records[2].unknown);
  CHECK(!replayed.records.back().unknown);
}

TEST_CASE("a log may end at any byte") {
  const std::string log =
      commits({load_one, load_three, divide, "(0x00353027) mem 0x0000000000002000 0x3fd5555555555555", read_flags,
               "(0x1a20f0d3) f1  0x3fd5555555555555 c1_fflags 0x0000000000000001"});
  int warned = 0;
  for (std::size_t size = log.find('\n'); size < log.size(); ++size) {
    const Replayed replayed(log.substr(0, size));
    const auto whole_lines = static_cast<std::size_t>(std::count(log.begin(), log.begin() + size + 1, '\n'));
    CHECK_MESSAGE((replayed.wrong_lines.empty() && replayed.records.size() >= whole_lines), size);
    warned += replayed.says("the last line is cut off") ? 1 : 0;
  }
  CHECK(warned > 300);
  const std::string wrong = commits({load_one, load_three, divide_up});
  CHECK(Replayed(wrong.substr(0, wrong.size() - 1)).wrong_lines == Numbers{3});
}

TEST_CASE("a line that was cut off may be followed by a line ending, or by a shell's message") {
  for (const char* after : {"\n", "^C\nKilled\n"}) {
    const Replayed replayed(third.substr(0, third.size() - 3) + after);
    CHECK((replayed.records.size() == 3 && replayed.says("core.log:4: the last line is cut off")));
  }
}

TEST_CASE("a store's data is checked though it has no 0x") {
  const std::string log =
      replaced(commits({load_one, "(0x00153027) mem 0x0000000000002000 0xf000000000000000"}), "0x", "");
  CHECK(Replayed(log).wrong_lines == Numbers{2});
}

TEST_CASE("only an idle loop may be repeated without limit") {
  const std::string repeat = "core   0: Executed 9999999999999999999 times\n";
  CHECK(Replayed("core   0: 0x80000000 (0x0000a001) c.j pc + 0\n" + repeat).records.size() == 1);
  CHECK_THROWS_WITH_AS(Replayed("core   0: 0x80000000 (0x00000013) nop\n" + repeat),
                       Contains("core.log:1: addi zero, zero, 0 is no idle loop"), InputError);
}

TEST_CASE("a log without values is timed, with its symbols, traps and repeats, and says what it assumed") {
  const Replayed replayed(
      "core   0: >>>>  $xrv32i2p1\n"
      "core   0: >>>>  main\n"
      "core   0: 0x80000000 (0x1a20f1d3) fdiv.d  ft3, ft1, ft2\n"
      "core   0: Executed 2 times\n"
      "core   0: 0x80000004 (0x0022d073) csrwi   frm, 5\n"
      "core   0: 0x80000008 (0x1a20f1d3) fdiv.d  ft3, ft1, ft2\n"
      "core   0: exception trap_illegal_instruction, epc 0x80000008\n"
      "core   0:           tval 0x1a20f1d3\n"
      "core   0: >>>>  handler\n"
      "core   0: 0x80000100 (0x0000a001) c.j     pc + 0\n"
      "core   0: Executed 4000 times\n");
  CHECK(replayed.program->architecture().xlen == 32);
  REQUIRE(replayed.records.size() == 5);
  CHECK((replayed.records[0].unknown && replayed.records[1].unknown));
  CHECK((replayed.records[3].trapped && replayed.records[3].instruction.kind == Kind::fp_illegal));
  CHECK(replayed.program->symbols().describe(0x80000008) == "main+0x8");
  CHECK(replayed.findings.checked == 0);
  CHECK((replayed.says("The log has no values") && replayed.says("(3,999) are left out")));
}

TEST_CASE("an idle loop is timed once, but a loop that computes is timed in full") {
  const std::string back = "(0xffdff06f)";
  std::string idle;
  std::string busy;
  for (int turn = 0; turn < 1000; ++turn) {
    idle += commits({"(0x003f2023) mem 0x0000000080001000 0x00000001", back});
    busy += commits({load_one, back});
  }
  CHECK(Replayed(idle).records.size() == 2);
  CHECK(Replayed(idle + commits({load_one}, 0x4000)).records.size() == 3);
  CHECK(Replayed(busy).records.size() == 2000);
}

TEST_CASE("the widths of a core's registers need not be those of its pc, or of the design") {
  const Replayed replayed(commits({"(0x00052087) f 1 0x40400000", "(0xc000f2d3) x 5 0x00000003"}));
  CHECK(replayed.program->architecture().xlen == 32);
  CHECK((replayed.findings.checked == 1 && replayed.wrong_lines.empty()));
  CHECK(Replayed(third, {.q = true}).wrong_lines.empty());
}

TEST_CASE("other cores and other extensions are noted, and spoil no check") {
  const std::string vector_load =
      "(0x02057407) e64 m1 l2 v8  0x00000000000000010000000000000002 mem 0x0000000000002000";
  const Replayed replayed(commits({load_one, load_three, vector_load}) +
                          replaced(commits({replaced(load_one, "3ff", "400")}), "0:", "1:") +
                          commits({divide}, 0x100c));
  CHECK((replayed.findings.checked == 1 && replayed.wrong_lines.empty()));
  CHECK((replayed.says("only core 0 was replayed") && replayed.says("other extensions (1)")));
}

TEST_CASE("a damaged line, an instruction that the design lacks and a file that is no log are errors") {
  for (const char* damage : {"f3  0x3fd555555555555", "f3  0x3fd55555555555g5", "f32 0x3fd5555555555555", "f3", "?"}) {
    CHECK_THROWS_WITH_AS(Replayed(replaced(third, "f3  0x3fd5555555555555", damage)), Contains("core.log:3: this line"),
                         InputError);
  }
  CHECK_THROWS_WITH_AS(Replayed(replaced(third, "(0x1a2", "(0x11a2")), Contains("core.log:3: this line"), InputError);
  CHECK_THROWS_WITH_AS(Replayed(replaced(third, ": 3 0x0000000000001008", " 3 0x0000000000001008")),
                       Contains("core.log:3: this line"), InputError);
  CHECK_THROWS_WITH_AS(Replayed(third, {.d = false}), Contains("core.log:1: the log's 'fld"), InputError);
  CHECK_THROWS_WITH_AS(Replayed("int main() {}\n"), Contains("core.log: not an ELF"), InputError);
  CHECK_THROWS_WITH_AS(Replayed(""), Contains("core.log: it is empty"), InputError);
}

TEST_CASE("a log with bytes changed at random is refused, or replays into records that an FPU can reproduce") {
  Random random(2);
  int replayed = 0;
  for (int trial = 0; trial < 400; ++trial) {
    std::string log = executed().log;
    for (int count = 0; count < 4; ++count) {
      log[random.below(log.size())] = random.pick(std::string_view("0123457abef \n"));
    }
    try {
      replayed += Replayed(log, {.q = true}).records.empty() ? 0 : 1;
    } catch (const InputError& error) {
      CHECK(std::string_view(error.what()).find("core.log:") != std::string_view::npos);
    }
  }
  CHECK(replayed > 20);
}

TEST_CASE("a compressed ELF is a program, and a compressed log that is cut off replays as far as it goes") {
  const TemporaryFolder folder;
  const auto gzip = [](const std::filesystem::path& path) { return run_process({"gzip", "-c", path}).output; };
  const auto program = open_input(folder.write("packed", gzip(executed().elf)), {});
  CHECK(time_alike(drain(*program, {}), executed().records));

  const std::string log = gzip(folder.write("log", executed().log));
  const Replayed replayed(log.substr(0, log.size() / 2));
  CHECK((replayed.records.size() > 100 && replayed.says("the gzip data is cut off")));
}

TEST_CASE("our log of a bare-metal program is Spike's" * needs_variable("FPUSIM_SPIKE")) {
  constexpr std::size_t boot_rom = 5;
  for (const int xlen : {32, 64}) {
    const Executed run(xlen);
    const std::string theirs = read_text(spike_log_of(run.elf, xlen, {"--log-commits"}));
    CHECK(join(std::span<const std::string>(split(theirs)).subspan(boot_rom)).starts_with(run.log));
    const Replayed usual(theirs);
    CHECK((usual.findings.checked > 200 && usual.findings.unchecked <= saved_registers && usual.wrong_lines.empty()));
    for (const Lines& form : {Lines{"-l"}, Lines{"-l", "--log-commits"}}) {
      CHECK(time_alike(Replayed(read_text(spike_log_of(run.elf, xlen, form))).records, usual.records));
    }
  }
}

TEST_CASE("the sample logs of Spike replay" * needs_variable("FPUSIM_TEST_DATA")) {
  int logs = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(std::getenv("FPUSIM_TEST_DATA") + std::string("/spike-logs"))) {
    if (file.path().extension() != ".log") continue;
    const Replayed replayed(read_text(file.path()));
    CHECK((replayed.says("no values") ? replayed.findings.unchecked : replayed.findings.checked) > 400);
    CHECK(replayed.wrong_lines.empty());
    ++logs;
  }
  CHECK(logs >= 4);
}

}  // namespace
}  // namespace fpusim::traces
