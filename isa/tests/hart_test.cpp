// Bare lists, counters, traps and bare-metal programs.
#include <fmt/core.h>

#include "isa/boxing.hpp"
#include "isa/csr.hpp"
#include "isa/row.hpp"
#include "isa/tests/harness.hpp"
#include "support/random.hpp"

namespace fpusim::isa::test {
namespace {

Run run_list(std::string_view text, std::uint64_t iterations = 1, const Architecture& architecture = {}) {
  return run_text("list.s", text, {architecture, {.iterations = iterations}});
}

// The code falls into an exit with the code in a0. The trap handler skips four bytes.
Run run_bare_metal(std::string_view code, int xlen = 64) {
  constexpr std::string_view frame = R"(
      .globl _start
      _start: la s11, tohost
              {}
              slli a0, a0, 1
              ori a0, a0, 1
      1:      sw a0, (s11)
              j 1b
      .balign 4
      skip:   csrr t6, mepc
              addi t6, t6, 4
              csrw mepc, t6
              mret
      .data
      .balign 8
      tohost: .8byte 0
      fromhost: .8byte 0
      cell:   .8byte 5
  )";
  return run_text("metal.s", fmt::format(frame, code), {{.xlen = xlen}});
}

const Record& first_of(const Run& run, std::string_view mnemonic, int skipped = 0) {
  for (const Record& record : run.records) {
    if (row_of(record.instruction.op).mnemonic() == mnemonic && skipped-- == 0) return record;
  }
  throw std::logic_error("no record of " + std::string(mnemonic));
}

bool is_normal(Value image, FpFormat format, int flen) {
  const Value field = low_bits(unbox(image, format, flen) >> (info(format).precision - 1), info(format).exponent_width);
  return field != 0 && field != low_ones(info(format).exponent_width);
}

}  // namespace

#ifdef __x86_64__
TEST_CASE("the host's MXCSR changes no result, and is left with its modes") {
  constexpr std::string_view list =
      "fmadd.d f0, f1, f2, f0\nfdiv.d f1, f0, f2\nfsqrt.d f2, f1\nfmul.s f3, f3, f4\nfsub.s f4, f3, f5\n";
  const Run usual = run_list(list, 100);
  REQUIRE(usual.records.size() == 500);
  // Rounding down, then up with FTZ and DAZ.
  for (const unsigned modes : {0x3f80U, 0xdfc0U}) {
    const unsigned saved = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr(modes);
    const Run other = run_list(list, 100);
    const unsigned afterwards = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr(saved);
    CHECK((afterwards >> 6) == (modes >> 6));
    CHECK(std::ranges::equal(usual.records, other.records, [](const Record& a, const Record& b) {
      return a.result == b.result && a.flags == b.flags;
    }));
  }
}
#endif

TEST_CASE("repeating a list makes no record") {
  const Run run = run_list("fmadd.d f0, f0, f1, f2\nfadd.d f3, f3, f1\n", 1000);
  CHECK(run.exit_code() == 0);
  REQUIRE(run.records.size() == 2000);
  for (std::size_t i = 0; i < run.records.size(); ++i) {
    CHECK(run.records[i].pc == run.records[i % 2].pc);
    CHECK_FALSE(run.records[i].redirects);
  }
}

TEST_CASE("a list may loop, and branch to its end") {
  const Run run = run_list("li t0, 3\n1: addi t0, t0, -1\nbnez t0, 1b\nbeqz t0, 2f\nunimp\n2:\n", 100);
  CHECK(run.exit_code() == 0);
  CHECK(run.records.size() == 800);
}

TEST_CASE("a list's FP registers arrive once, normal in the format that first reads each") {
  const std::string list =
      "fadd.s f0, f1, f1\nfcvt.d.h f0, f2\nfmul.q f0, f3, f3\nfcvt.s.bf16 f0, f4\nfadd.d f0, f5, f1\n";
  const Run run = run_list(list, 100, {.q = true});
  REQUIRE(run.states.size() == 1);
  int number = 0;
  for (const FpFormat format : {FpFormat::f32, FpFormat::f16, FpFormat::f128, FpFormat::bf16, FpFormat::f64}) {
    CHECK(is_normal(run.records[number].operands[0], format, 128));
    CHECK(run.records[number].operands[0] == run.states[0].registers[number + 1]);
    ++number;
  }
  CHECK(run_list(list, 1, {.q = true}).states[0].registers == run.states[0].registers);
  CHECK(run_text("list.s", list, {{.q = true}, {.seed = 2}}).states[0].registers != run.states[0].registers);
}

TEST_CASE("a list's pointers find normal numbers however far they go") {
  for (const int xlen : {32, 64}) {
    const Run run = run_list("fld f0, (a0)\nflw f1, 4(a0)\nflh f2, -2(sp)\nfsd f0, (gp)\nlui t0, 10\nadd a0, a0, t0\n",
                             500, {.xlen = xlen});
    CHECK(run.exit_code() == 0);
    for (const Record& record : run.records) {
      if (record.instruction.kind == Kind::fp_load) CHECK(is_normal(record.result, record.instruction.format, 64));
    }
  }
}

TEST_CASE("an access may be misaligned and cross a page") {
  const Run run = run_list("lui a0, 0x20000\nli a1, 0x8877665544332211\nsd a1, -3(a0)\nlw a2, 1(a0)\nfld f0, -3(a0)\n");
  CHECK(first_of(run, "lw").result == 0xffffffff88776655);
  CHECK(first_of(run, "fld").result == 0x8877665544332211);
  CHECK(first_of(run, "fld").address == 0x1ffffffd);
}

TEST_CASE("every read of the cycle count starts a batch that asked for it, wherever batches would end") {
  for (const int padding : {0, 1, 47, 48, 127, 128, 129, 143, 144, 145}) {
    const Run run = run_list(fmt::format("rdcycle a0\n.rept {}\nnop\n.endr\nj 1f\n1:\n", padding), 4);
    REQUIRE(run.records.size() == 4 * (padding + 2));
    for (std::size_t i = 0; i < run.records.size(); i += padding + 2) CHECK(run.records[i].result == cycles_each * i);
  }
}

TEST_CASE("instret and time count instructions, not cycles") {
  const Run run = run_list("rdinstret a0\nrdtime a1\nnop\n", 200);
  CHECK(run.records[597].result == 597);
  CHECK(run.records[598].result == 598);
}

TEST_CASE("mcycle counts on from what is written to it") {
  CHECK(run_bare_metal("li t0, 100\ncsrw mcycle, t0\nnop\ncsrr a0, mcycle").exit_code() == 100 + 2 * cycles_each);
  CHECK(run_bare_metal("li t0, -1\ncsrw mcycle, t0\ncsrr a0, mcycleh", 32).exit_code() == 1);
}

TEST_CASE("an illegal instruction's message says why it is") {
  CHECK_HAS(run_list("here: nop\n.insn 0xb\n").outcome.message, "illegal instruction 0x0000000b at pc 0x");
  CHECK_HAS(run_list("here: nop\n.insn 0xb\n").outcome.message, "(here+0x2)");
  CHECK_HAS(run_list("fadd.q f0, f1, f2\n").outcome.message, "'fadd.q ft0, ft1, ft2' needs Q, which this design lacks");
  CHECK_HAS(run_list("csrr a0, mstatus\n").outcome.message, "not allowed in user mode");
  CHECK_HAS(run_bare_metal("fadd.s f0, f0, f0").outcome.message, "mstatus.FS is off; mtvec points to no trap handler");
  CHECK_HAS(run_bare_metal("la t0, 2f\ncsrw mtvec, t0\n.balign 4\n2: ebreak").outcome.message, "would trap for ever");
}

TEST_CASE("a reserved dynamic rounding mode is the FPU's to refuse") {
  const Run run = run_list("fsrmi 5\nfadd.d f0, f1, f2, rne\nfadd.d f0, f1, f2\n");
  CHECK_HAS(run.outcome.message, "reserved mode 5");
  REQUIRE(run.records.size() == 3);
  CHECK(run.records[2].instruction.kind == Kind::fp_illegal);
  CHECK(run.records[2].instruction.rd == 0);
  CHECK(run.records[2].trapped);
  CHECK(disassemble(run.records[2].instruction, 0) == "fadd.d ft0, ft1, ft2");
}

TEST_CASE("with the FPU off its instructions trap in the host, and only a change of its state makes it dirty") {
  const Run run = run_bare_metal(R"(
      la t0, skip
      csrw mtvec, t0
      fmul.d f0, f0, f0
      li t0, 0x2000
      csrs mstatus, t0
      feq.d a0, f0, f0
      fadd.d f0, f0, f0
      fsub.d f0, f0, f0
      li a0, 0)");
  CHECK(run.exit_code() == 0);
  const Record& trap = first_of(run, "fmul.d");
  CHECK(trap.instruction.kind == Kind::system);
  CHECK(trap.cause == TrapCause::illegal_instruction);
  CHECK(trap.side_value == trap.instruction.word);
  CHECK(first_of(run, "mret").csr == csr::mstatus);
  CHECK(first_of(run, "feq.d").csr == 0);
  CHECK(first_of(run, "fadd.d").csr == csr::mstatus);
  CHECK(first_of(run, "fadd.d").side_value == 0x8000'0002'0000'6080);
  CHECK(first_of(run, "fsub.d").csr == 0);
}

TEST_CASE("records carry the privilege and what atomics stored") {
  const Run run = run_bare_metal(R"(
      la t0, 2f
      csrw mepc, t0
      mret
   2: la t0, cell
      li t1, -7
      amoadd.w a0, t1, (t0)
      sc.w a1, t1, (t0)
      lr.w a1, (t0)
      sc.w zero, t1, (t0))");
  CHECK(run.exit_code() == 5);
  CHECK(first_of(run, "mret").privilege == Privilege::machine);
  CHECK(first_of(run, "amoadd.w").privilege == Privilege::user);
  CHECK(first_of(run, "amoadd.w").side_value == 0xfffffffe);
  CHECK(first_of(run, "sc.w").result == 1);
  CHECK(first_of(run, "sc.w", 1).result == 0);
  CHECK(first_of(run, "sc.w", 1).side_value == 0xfffffff9);
}

TEST_CASE("the console works through tohost, with its halves stored in either order") {
  const Run run = run_bare_metal(R"(
      li t1, 0x01010000
      li t0, 'a'
      sw t0, (s11)
      sw t1, 4(s11)
      li t0, 'b'
      sw t1, 4(s11)
      sw t0, (s11)
      li a0, 300)",
                                 32);
  CHECK(run.output == "ab");
  CHECK(run.exit_code() == 300);
}

TEST_CASE("an exit through half of tohost counts though the next instruction traps") {
  CHECK(run_bare_metal("li a0, 9\nsw a0, (s11)\nunimp").exit_code() == 4);
}

TEST_CASE("a write to x0 is lost, but a load to it can still trap") {
  const Run run = run_list(
      "addi zero, a0, 1\nauipc zero, 1\nld zero, (a0)\nfeq.d zero, f0, f0\nadd a1, zero, zero\nlw zero, (a1)\n");
  CHECK(first_of(run, "feq.d").result == 1);
  CHECK(first_of(run, "add").result == 0);
  CHECK_HAS(run.outcome.message, "load from unmapped address 0x0");
}

TEST_CASE("random words run as an unbroken chain of records") {
  for (const int xlen : {32, 64}) {
    Random random(xlen);
    std::string code = "la t0, skip\ncsrw mtvec, t0\nli t0, 0x2000\ncsrs mstatus, t0\n";
    for (int i = 0; i < 20'000; ++i) {
      const Row& row = random.pick(rows());
      const auto word = static_cast<std::uint32_t>(row.match | (random.next() & ~row.mask));
      const Instruction instruction = decode(word, {.xlen = xlen});
      const bool leaves = row.kind == Kind::branch || row.kind == Kind::jump || row.action == Action::trap_return;
      const bool stores = row.kind == Kind::store || row.kind == Kind::fp_store || row.kind == Kind::atomic;
      if (length_of(row.match) == 2 || leaves || instruction.immediate == csr::mtvec) continue;
      code += fmt::format("{}.insn {:#x}\n",
                          stores && instruction.rs1 != 0 ? fmt::format("li x{}, 0x1000\n", instruction.rs1) : "", word);
    }
    const Run run = run_bare_metal(code + "la s11, tohost\nli a0, 9", xlen);
    CHECK(run.exit_code() == 9);
    std::size_t breaks = 0;
    for (std::size_t i = 1; i < run.records.size(); ++i) {
      const Record& before = run.records[i - 1];
      breaks += !before.redirects && run.records[i].pc != before.pc + length_of(before.instruction.word);
    }
    CHECK(breaks == 0);
  }
}

}  // namespace fpusim::isa::test
