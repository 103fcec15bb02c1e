// Zcmp, the cache-block instructions and Zfinx, in logs and in regions.
#include "cmake/test_needs.hpp"
#include "isa/system/toolchain.hpp"
#include "isa/zcmp.hpp"
#include "traces/replay/region.hpp"
#include "traces/tests/bare_metal.hpp"
#include "traces/tests/lines.hpp"
#include "traces/tests/runs.hpp"

namespace fpusim::traces {
namespace {

constexpr std::string_view small_program = R"(
    .globl _start
    _start: la sp, top
            .irp reg, s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11, a1; auipc \reg, 5; .endr
            li a0, 7; li a2, 3
            fcvt.s.w a4, a0; fcvt.d.w s2, a2
            jal outer
            fdiv.d a2, s2, s2; fcvt.d.s a4, a4; fdiv.d a4, a4, s2; fmadd.d a6, a4, a4, zero; fcvt.h.d a0, a6
            fneg.h a0, a0; feq.d a0, a4, a6
            addi a1, sp, -100; cbo.zero (a1); cbo.flush (a1); wrs.nto; c.mop.3; mop.r.9 a2, a1; czero.nez a2, a1, a2
            c.sb a0, 1(a1); c.sh a1, 2(a1); c.lh a2, 2(a1); c.lhu a3, 0(a1); c.lbu a4, 3(a1)
            c.not a2; c.mul a2, a1; c.sext.b a2; c.zext.h a2; c.sext.h a1; c.zext.b a1; clmulh a2, a2, a2
            li a0, 1; la a1, tohost; sw a0, (a1); sw zero, 4(a1)
    1:      j 1b
    outer:  cm.push {ra, s0-s11}, -112
            cm.mvsa01 s2, s0; cm.mva01s s3, s1
            jal inner
            cm.popret {ra, s0-s11}, 112
    inner:  cm.push {ra, s0}, -16; cm.pop {ra, s0}, 16; cm.push {ra}, -32; cm.popretz {ra}, 32
    .data
    .balign 64
            .zero 512
    top:
    tohost: .8byte 0
    fromhost: .8byte 0
    .size tohost, 8
    .size fromhost, 8
)";

isa::Architecture small_core(int xlen) {
  return {.xlen = xlen, .zfa = false, .zfbfmin = false, .zfinx = true};
}

struct SmallProgram {
  explicit SmallProgram(int xlen) : architecture(small_core(xlen)) {
    architecture.zcmp = true;
    const std::string source = isa::macros_for_new_instructions(architecture).append(small_program);
    run_or_throw({"riscv64-linux-gnu-gcc", "-static", "-nostdlib", "-fno-pie", "-mno-relax",
                  "-Wl,-Ttext=0x80000000,-N,--build-id=none", fmt::format("-march=rv{}imac", xlen),
                  xlen == 32 ? "-mabi=ilp32" : "-mabi=lp64",
                  fmt::format("-Wa,-march=rv{}imac_zicbom_zicboz_zawrs_zfinx_zdinx_zhinx_zbc", xlen),
                  folder.write("a.s", source), "-o", elf});
    log = log_of(*open(), architecture);
    records = drain(*open(), architecture);
  }

  std::unique_ptr<isa::Program> open() const { return open_input(elf, architecture); }

  TemporaryFolder folder;
  std::string elf = folder.path() / "a";
  isa::Architecture architecture;
  std::string log;
  Records records;
};

bool access_alike(const Records& a, const Records& b) {
  return std::ranges::equal(a, b, [](const isa::Record& x, const isa::Record& y) {
    const bool accesses = x.instruction.kind == isa::Kind::load || x.instruction.kind == isa::Kind::store;
    return !accesses || x.address == y.address;
  });
}

std::string in_rv32(const Lines& tails) {
  return replaced(commits(tails, 0x8000'0000), ": 3 0x00000000", ": 3 0x");
}

TEST_CASE("a log has a line for each Zcmp instruction, and replays as the program ran with no setting for Zcmp") {
  for (const int xlen : {32, 64}) {
    const SmallProgram program(xlen);
    CHECK(static_cast<std::size_t>(std::ranges::count(program.log, '\n')) == isa::count_instructions(program.records));
    const Replayed replayed(program.log, small_core(xlen));
    CHECK(time_alike(replayed.records, program.records));
    CHECK(access_alike(replayed.records, program.records));
    // s2 comes back from the stack among other registers.
    CHECK((replayed.findings.checked == 9 && replayed.findings.unchecked == 0 && replayed.wrong_lines.empty()));
  }
}

TEST_CASE("our log of the small extensions and Zfinx is Spike's" * needs_variable("FPUSIM_SPIKE")) {
  for (const int xlen : {32, 64}) {
    const SmallProgram program(xlen);
    const auto spike = [&](Lines form) {
      form.push_back(fmt::format(
          "--isa=rv{}imac_zicbom_zicboz_zicond_zimop_zawrs_zfinx_zdinx_zhinx_zcb_zcmop_zcmp_zba_zbb_zbc", xlen));
      return read_text(spike_log_of(program.elf, xlen, form));
    };
    const std::string theirs = spike({"--log-commits"});
    CHECK_MESSAGE(theirs.find(program.log) != std::string::npos, program.log,
                  theirs.substr(0, program.log.size() + 500));
    const Replayed usual(theirs, small_core(xlen));
    CHECK((usual.findings.checked == 9 && usual.wrong_lines.empty()));
    for (const Lines& form : {Lines{"-l"}, Lines{"-l", "--log-commits"}}) {
      CHECK(time_alike(Replayed(spike(form), small_core(xlen)).records, usual.records));
    }
  }
}

TEST_CASE("a region starts and ends between whole instructions, and a popret ends a call") {
  const SmallProgram small(32);
  const std::size_t whole = isa::count_instructions(small.records);
  for (std::uint64_t skip = 18; skip < 30; ++skip) {
    const auto program = small.open();
    Region region(*program, {.skip = skip, .max_instructions = 3});
    const Records timed = drain(region, small.architecture);
    const auto rest = std::span(small.records).subspan(isa::count_records(small.records, skip));
    CHECK(region.skipped() == skip);
    CHECK(time_alike(timed, {rest.begin(), rest.begin() + isa::count_records(rest, 3)}));
  }
  const auto program = small.open();
  Region region(*program, {.function = "inner"});
  CHECK(isa::count_instructions(drain(region, small.architecture)) == 4);
  CHECK(region.skipped() == whole - 4);
}

TEST_CASE("a log shows Zcmp by a disassembly, a symbol or a write, but a faulty c.fsdsp does not") {
  const std::string push = "(0xb842) x2  0x80000ff0 mem 0x80000ffc 0x00000000";
  const std::string bare = "core   0: 0x80000000 (0x0000b842) DASM(0000b842)\n";
  for (const std::string& log : {in_rv32({push}), replaced(bare, "DASM(0000b842)", "cm.push {ra}, -16"),
                                 "core   0: >>>>  $xrv32i2p1_zca1p0_zcmp1p0\n" + bare}) {
    for (const bool d : {true, false}) CHECK(Replayed(log, {.d = d}).records.size() == 2);
  }
  CHECK(Replayed(bare).records.size() == 1);
  CHECK(Replayed(bare, {.zcmp = true}).records.size() == 2);
  const std::string load = "(0x2802) f16 0x3ff0000000000000 mem 0x80001000";
  CHECK(Replayed(in_rv32({load, push + "00000000"})).wrong_lines == Numbers{2});
}

TEST_CASE("a Zfinx log is wrong in any bit of a pair, in half a pair, or in an odd one") {
  const std::string three = "(0x00300513) x10 0x00000003";
  const auto wrong_lines = [&](const std::string& line) {
    return Replayed(in_rv32({three, line}), small_core(32)).wrong_lines;
  };
  CHECK(wrong_lines("(0xd2050653) x12 0x00000000 x13 0x40080000").empty());  // fcvt.d.w a2, a0
  CHECK(wrong_lines("(0xd2050653) x13 0x40080000 x12 0x00000000").empty());
  for (const char* line :
       {"(0xd2050653) x12 0x00000001 x13 0x40080000", "(0xd2050653) x12 0x00000000 x13 0x40080001",
        "(0xd2050653) x12 0x00000000", "(0xd2050653) x13 0x40080000", "(0xd20506d3) x13 0x00000000 x14 0x40080000"}) {
    CHECK_MESSAGE(wrong_lines(line) == Numbers{2}, std::string(line));
  }
}

TEST_CASE("a narrow Zfinx result must be sign-extended, and a log with FP registers is not of Zfinx") {
  const std::string log = commits({"(0xffd00513) x10 0xfffffffffffffffd", "(0xd0050653) x12 0xffffffffc0400000"});
  const Replayed right(log, small_core(64));
  CHECK((right.findings.checked == 1 && right.wrong_lines.empty()));
  const Replayed wrong(replaced(log, "ffffffffc04", "00000000c04"), small_core(64));
  CHECK((wrong.wrong_lines == Numbers{2} && wrong.says("0xffffffffc0400000  -3") && wrong.says("with its sign")));
  CHECK_THROWS_WITH_AS(Replayed(third, small_core(64)), doctest::Contains("--set fpu.extensions=f,d"), InputError);
}

}  // namespace
}  // namespace fpusim::traces
