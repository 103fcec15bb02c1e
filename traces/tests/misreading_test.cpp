// Logs that would pass, or be timed as another program, if they were read carelessly.
#include "isa/program.hpp"
#include "support/random.hpp"
#include "traces/tests/lines.hpp"
#include "traces/tests/runs.hpp"

namespace fpusim::traces {
namespace {

using doctest::Contains;

std::string narrow(const Lines& tails) {
  return replaced(commits(tails, 0x8000'0000), ": 3 0x00000000", ": 3 0x");
}

// Lines of `spike -l` with a 64-bit pc.
std::string disassembly(const Lines& tails, std::uint64_t pc) {
  return replaced(commits(tails, pc), ": 3 ", ": ");
}

int xlen_of(const Replayed& replayed) {
  return replayed.program->architecture().xlen;
}

TEST_CASE("an unknown bit in any digit of the last line is refused, however the log ends") {
  const std::string start = commits({load_one, load_three, read_flags});
  const std::string store = "(0x00153027) mem 0x0000000000002000 0x3ff0000000000000";
  Random random(3);
  for (const std::string& usual : {commits({divide}), commits({store})}) {
    const std::string old = replaced(usual, "core   0: ", "");
    for (const std::string& line : {usual, old, replaced(usual, "0x", ""), replaced(old, "0x", "")}) {
      for (const std::string_view word : fpusim::split(line, " ()\n")) {
        if (word.size() < 8 ? word != "3" : word.starts_with("c1")) continue;
        for (std::size_t digit = word.starts_with("0x") ? 2 : 0; digit < word.size(); ++digit) {
          if (digit == 1 && word[0] == '0') continue;  // that would spell 0x
          std::string wrong = line.substr(0, line.size() - 1);
          wrong[word.data() - line.data() + digit] = random.pick(std::string_view("xXzZ"));
          wrong += random.pick({"", "\n", "\n$finish called\n"});
          INFO(wrong);
          CHECK_THROWS_WITH_AS(Replayed(start + wrong), Contains("core.log:4: this line of the log"), InputError);
        }
      }
    }
  }
  CHECK_THROWS_WITH_AS(Replayed(start + commits({"(0x1a20f1d3) f3  0xxxxxxxxxxxxxxxxx"})),
                       Contains("has unknown bits (x or z) at 'f3  0xxx"), InputError);
}

TEST_CASE("a last line that is whole but damaged is not taken for a cut") {
  for (const char* damage :
       {"f3  0x3fd55555555555g5", "f32 0x3fd5555555555555", "f3  0x3fd5 c1_fflags 0x00000001", "?"}) {
    const std::string log = commits({load_one, load_three, std::string("(0x1a20f1d3) ") + damage});
    CHECK_THROWS_WITH_AS(Replayed{log}, Contains("core.log:3: this line of the log is damaged"), InputError);
  }
}

TEST_CASE("a line with no-break spaces is refused, not skipped") {
  const std::string log = commits({load_one}) + replaced(commits({load_three}), " ", "\u00a0") + commits({divide});
  CHECK_THROWS_WITH_AS(Replayed{log}, Contains("core.log:2: this line of the log is damaged"), InputError);
}

TEST_CASE("a store that is logged in pieces is checked whole, whichever comes first") {
  const std::string three = "(0x00054007) f0  0x40008000000000000000000000000001 mem 0x0000000000002000";
  const std::string low = " mem 0x0000000000003000 0x0000000000000001";
  const std::string high = " mem 0x0000000000003008 0x4000800000000000";
  const std::string whole = " mem 0x0000000000003000 0x40008000000000000000000000000001";
  for (const std::string& pieces : {low + high, high + low, whole}) {
    const auto replay = [&](const std::string& data) {
      return Replayed(commits({three, "(0x00014027)" + data}), {.q = true});
    };
    const Replayed right = replay(pieces);
    CHECK((right.findings.checked == 1 && right.wrong_lines.empty() && right.records[1].address == 0x3000));
    CHECK(replay(replaced(pieces, "0001", "0003")).wrong_lines == Numbers{2});
    CHECK(replay(replaced(pieces, "0x4", "0xc")).wrong_lines == Numbers{2});
  }
  const Replayed halves(narrow({load_one, "(0x00153027) mem 0x00003000 0x00000000 mem 0x00003004 0xbff00000"}));
  CHECK(halves.wrong_lines == Numbers{2});
}

TEST_CASE("our log has a 128-bit store as Spike's has: two of 64 bits, the lower first") {
  const TemporaryFolder folder;
  const auto program =
      open_input(folder.write("a.s", "li a0, 3\nfcvt.q.w f0, a0\nli sp, 0x100000\nfsq f0, 0(sp)\n"), {.q = true});
  const std::string log = log_of(*program, program->architecture());
  CHECK(log.ends_with(" mem 0x0000000000100000 0x0000000000000000 mem 0x0000000000100008 0x4000800000000000\n"));
  CHECK(Replayed(log, {.q = true}).findings.checked == 2);
}

TEST_CASE("an extension that reuses encodings is refused by name, with D or without") {
  const std::string stores = "(0x00a12023) mem 0x80001000 0x00000003";
  const std::pair<std::string, const char*> cases[] = {
      {narrow({"(0xd00575d3) x11 0x40400000"}), "Zfinx"},
      {narrow({"(0x02c67753) x14 0x00000000 x15 0x40000000"}), "Zdinx"},
      {narrow({"(0x04b5f653) x12 0x00004000"}), "Zhinx"},
      {narrow({"(0xa082) x1  0x80000002"}), "Zcmt"},  // cm.jalt
      {narrow({"(0xa006)", stores}), "Zcmt"},         // cm.jt
      {narrow({"(0x6502) x10 0x00000001 x11 0x00000002 mem 0x80001000"}), "Zclsd"},
      {"core   0: 0x80000000 (0x00b676d3) fadd.s  a3, a2, a1\n", "Zfinx"},
      {"core   0: 0x80000000 (0x0000a006) cm.jt   1\n", "Zcmt"},
      {"core   0: 0x80000000 (0x0000e02a) c.sdsp  a0, 0(sp)\n", "Zclsd"},
      {"core   0: >>>>  $xrv32i2p1_zfinx1p0\n" + narrow({stores}), "Zfinx"},
  };
  for (const auto& entry : cases) {
    for (const bool d : {true, false}) {
      INFO(entry.first);
      CHECK_THROWS_WITH_AS(Replayed(entry.first, {.d = d}),
                           Contains(std::string(entry.second).append(", which").c_str()), InputError);
    }
  }
}

TEST_CASE("a core with FP registers is not taken for one of those") {
  CHECK(Replayed(commits({load_one, load_three, replaced(divide, "f3 ", "x3 ")})).wrong_lines == Numbers{3});
  // An interrupt follows c.fsdsp, in a log that shows no store's data.
  CHECK(Replayed(commits({load_one, "(0xa006) mem 0x0000000000002000", load_one})).records.size() == 3);
  CHECK(Replayed(disassembly({"(0xc0001553) fcvt.w.s a0, ft0", "(0x0ff0000f) fence   iorw,iorw"}, 0x1000))
            .records.size() == 2);
}

TEST_CASE("CVA6's mark of an interrupt is read as any other instruction") {
  const std::string announced = "core   INTERRUPT 0: 0x0000000000001008 (0x1a20f1d3) DASM(1a20f1d3)\n";
  const Replayed replayed(commits({load_one, load_three}) + announced + commits({divide_up}, 0x1008));
  CHECK((replayed.records.size() == 3 && replayed.wrong_lines == Numbers{4}));
}

TEST_CASE("a 64-bit pc does not make a log RV64, and host.xlen settles only a doubt") {
  struct Case {
    std::string log;
    int xlen;
    bool is_proved;
  };
  constexpr std::uint64_t high = 0xffff'ffff'8000'0000;
  constexpr std::uint64_t low = 0x8000'0000;
  const Case cases[] = {
      {disassembly({"(0x00100293) li t0, 1", "(0x0000e00e) c.fswsp ft3, 0(sp)"}, low), 32, true},
      {disassembly({"(0x00002011) c.jal   pc + 4"}, low), 32, true},
      {disassembly({"(0x00100293) li t0, 1", "(0x0000e00e) c.sdsp gp, 0(sp)"}, high), 64, true},
      {disassembly({"(0x0015051b) DASM(0015051b)"}, high), 64, true},  // addiw
      {disassembly({"(0x00100293) li t0, 1"}, 0x1'0000'0000), 64, true},
      {commits({"(0x6202) f4  0x3f800000"}, low), 32, true},
      {disassembly({"(0x0000e00e) DASM(0000e00e)"}, high), 32, false},
      {disassembly({"(0x0000e00e) DASM(0000e00e)"}, low), 64, false},
      {narrow({"(0x00100293) x5  0x0000000000000001"}), 32, false},
  };
  for (const Case& each : cases) {
    INFO(each.log);
    const Replayed unaided(each.log);
    CHECK(xlen_of(unaided) == each.xlen);
    CHECK(unaided.says("does not show XLEN") == !each.is_proved);
    for (const int chosen : {32, 64}) {
      CHECK(xlen_of(Replayed(each.log, {.xlen = chosen}, {.xlen_is_chosen = true})) ==
            (each.is_proved ? each.xlen : chosen));
    }
  }
}

TEST_CASE("a late line that shows the guess of XLEN to be wrong is an error that says what to set") {
  const std::string log = commits(Lines(2000, load_one)) + commits({"(0x00100293) x5  0x00000001"});
  CHECK_THROWS_WITH_AS(Replayed{log}, Contains("core.log:2001: this line is of RV32"), InputError);
  CHECK(!Replayed(log, {.xlen = 32}).says("does not show XLEN"));
}

}  // namespace
}  // namespace fpusim::traces
