// The small extensions: how they are written, and what those do that compute no value.
#include <fmt/core.h>

#include "cmake/test_needs.hpp"
#include "isa/tests/harness.hpp"
#include "isa/zcmp.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace fpusim::isa::test {
namespace {

constexpr const char* llvm_assembler = "/usr/bin/llvm-mc-19";

// Every word of Zcb, Zcmop and Zcmp that is an instruction, and samples of the other extensions.
std::vector<std::uint32_t> new_words(const Architecture& architecture) {
  std::vector<std::uint32_t> words{0x0100000f, 0x00200033, 0x00300033, 0x00400033,
                                   0x00500033, 0x02056013, 0xfe15e013, 0x00366013};
  for (std::uint32_t word = 0; word < 0x10000; ++word) {
    const bool is_zcb = (word & 0xe003) == 0x8000 || (word & 0xfc43) == 0x9c41;
    if (is_zcb || (word & 0xf8ff) == 0x6081 || is_in_place_of_fsdsp(word)) words.push_back(word);
  }
  Random random(1);
  for (const Row& row : rows()) {
    if ((row.needs & needs::always_met) == 0) continue;
    for (int i = 0; i < 100; ++i) words.push_back(row.match | static_cast<std::uint32_t>(random.next() & ~row.mask));
  }
  std::erase_if(words, [&](std::uint32_t word) { return decode(word, architecture).op == Op{}; });
  return words;
}

// Our disassembly, but with Zcb's own mnemonics in place of those of the instructions that it stands for.
std::string as_written(std::uint32_t word, const Architecture& architecture) {
  const Instruction instruction = decode(word, architecture);
  std::string text = disassemble(instruction, 0);
  if ((word & 0xe003) == 0x8000) return "c." + text;
  if ((word & 0xfc43) != 0x9c41 || length_of(word) == 4) return text;
  std::string_view name = row_of(instruction.op).mnemonic();
  if (name == "mul") return fmt::format("c.mul {}, {}", register_name(instruction.rd), register_name(instruction.rs2));
  if (name == "andi" && instruction.immediate == 255) name = "zext.b";
  if (name == "xori" && instruction.immediate == -1) name = "not";
  if (name == "add.uw" && instruction.rs2 == 0) name = "zext.w";
  return fmt::format("c.{} {}", name, register_name(instruction.rd));
}

std::string listing_of(const std::vector<std::uint32_t>& words, const Architecture& architecture) {
  std::string source;
  for (const std::uint32_t word : words) source += as_written(word, architecture) + '\n';
  return source;
}

std::vector<std::uint32_t> words_in(std::string_view bytes) {
  std::vector<std::uint32_t> words;
  while (bytes.size() >= 2) {
    std::uint32_t& word = words.emplace_back();
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&word), length_of(bytes[0])));
  }
  return words;
}

// The lines are not run, but written to the output.
std::vector<std::uint32_t> assembled(const std::string& lines, const Architecture& architecture) {
  const Run run = run_text("a.s",
                           ".globl _start\n_start: li a0, 1\nla a1, 1f\nla a2, 2f\nsub a2, a2, a1\nli a7, 64\necall\n"
                           "li a0, 0\nli a7, 93\necall\n1:\n" +
                               lines + "2:\n",
                           {architecture});
  return words_in(run.output);
}

// In machine mode, with a handler that adds mcause to s11 and skips four bytes. It exits with s11.
Run on_bare_metal(const std::string& lines, const Architecture& architecture = {}) {
  return run_text("a.s", ".option norvc\n.globl _start\n_start: la t0, handler\ncsrw mtvec, t0\n" + lines + R"(
      slli s11, s11, 1; addi s11, s11, 1; la t0, tohost; sw s11, (t0); sw zero, 4(t0)
      1: j 1b
      .balign 4
      handler: csrr t0, mcause; add s11, s11, t0; csrr t0, mepc; addi t0, t0, 4; csrw mepc, t0; mret
      .data
      .balign 64
      block: .zero 64
      tohost: .8byte 0
      )",
                  {architecture});
}

constexpr std::string_view to_user_mode = "la t0, 1f; csrw mepc, t0; mret\n1:\n";

}  // namespace

TEST_CASE("the small extensions assemble from their own disassembly") {
  for (const int xlen : {32, 64}) {
    const Architecture architecture{.xlen = xlen, .zcmp = true};
    const std::vector<std::uint32_t> words = new_words(architecture);
    CHECK(assembled(listing_of(words, architecture), {.xlen = xlen}) == words);
  }
}

TEST_CASE("LLVM assembles the small extensions' disassembly to the same words" *
          ::needs("llvm-19", fs::exists(llvm_assembler))) {
  for (const int xlen : {32, 64}) {
    const Architecture architecture{.xlen = xlen, .zcmp = true};
    const std::vector<std::uint32_t> words = new_words(architecture);
    std::string source;
    for (const std::uint32_t word : words) {
      source += fmt::format(".option push\n{}{}\n.option pop\n",
                            length_of(word) == 4 ? ".option arch, -zcb, -zcmp, -zcmop, -zca\n" : "",
                            as_written(word, architecture));
    }
    const TemporaryFolder folder;
    const std::string object = (folder.path() / "a.o").string();
    run_tool({llvm_assembler, fmt::format("-triple=riscv{}", xlen), "-filetype=obj", "-o", object,
              "-mattr=+m,+zba,+zbb,+zbc,+zicond,+zimop,+zcmop,+zcb,+zcmp",
              "-mattr=+zicbom,+zicbop,+zicboz,+zawrs,+zihintpause,+zihintntl", folder.write("a.s", source).string()});
    run_tool({"riscv64-linux-gnu-objcopy", "-O", "binary", "-j", ".text", object});
    CHECK(words_in(contents(object)) == words);
  }
}

TEST_CASE("Zcb, Zcmop and Zcmp have as many words as their encodings allow") {
  for (const int xlen : {32, 64}) {
    std::vector<std::uint32_t> words = new_words({.xlen = xlen, .zcmp = true});
    std::erase_if(words, [](std::uint32_t word) { return length_of(word) == 4; });
    std::ranges::sort(words);
    const int accesses = 64 * (4 + 2 + 2 + 4 + 2);
    const int arithmetic = 64 + 8 * (xlen == 64 ? 6 : 5);
    CHECK(std::unique(words.begin(), words.end()) - words.begin() == accesses + arithmetic + 8 + 4 * 12 * 4 + 64 + 56);
  }
}

TEST_CASE("a list of registers may be numeric, and beside Zcmp no access of D is compressed") {
  CHECK(assembled("cm.push {x1, x8-x9, x18-x20}, -64\ncm.pop {x1,x8},16\nfsd fa0, 8(sp)\nfld fa0, 8(a0)\n", {}) ==
        std::vector<std::uint32_t>{0xb896, 0xba52, 0x00a13427, 0x00853507});
}

TEST_CASE("an operand that a macro's instruction cannot have is refused at its line") {
  const TemporaryFolder folder;
  for (const char* line : {"c.lh a0, 1(a1)", "c.lbu a0, 0(sp)", "c.not t0", "czero.eqz a0, fa0, a1", "cm.push {ra}, 16",
                           "cm.pop {ra, s0-s10}, 96", "cm.mva01s s8, s0"}) {
    CHECK_HAS(refusal(folder.write("a.s", fmt::format("nop\n{}\n", line))), "a.s:2: Error: the ");
  }
}

TEST_CASE("Zicond selects, a may-be-operation gives zero, and hints do nothing") {
  CHECK(on_bare_metal(R"(li a0, 5; li a1, 7; li a2, 9; li ra, 32
      czero.eqz t1, a0, a1; czero.eqz t2, a1, zero; czero.nez t3, a1, zero; czero.nez t4, a0, a1
      mop.r.31 a0, a1; mop.rr.7 a2, a1, a1; c.mop.1; c.ntl.all
      pause; ntl.p1; prefetch.w 0(zero); wrs.nto; wrs.sto
      .irp reg, t1, t2, t3, t4, a0, a2, ra; add s11, s11, \reg; .endr)")
            .exit_code() == 5 + 7 + 32);
}

TEST_CASE("cbo.zero clears the 64 bytes around its address, and the others only need the address to be mapped") {
  const Run run = run_text("a.s", R"(.globl _start
      _start: la s0, bytes; addi a0, s0, 100; cbo.zero (a0); cbo.clean (a0); cbo.flush (s0); cbo.inval (s0)
      li a0, 1; mv a1, s0; li a2, 192; li a7, 64; ecall
      la a0, _start; cbo.clean (a0); cbo.zero (a0)
      .data
      .balign 64
      bytes: .fill 192, 1, 'x')");
  CHECK(run.output == std::string(64, 'x') + std::string(64, '\0') + std::string(64, 'x'));
  CHECK_HAS(run.outcome.message, "store to read-only address");
  CHECK(on_bare_metal("cbo.flush (zero)").exit_code() == static_cast<int>(TrapCause::store_access));
}

TEST_CASE("user mode has only the cache-block instructions that menvcfg gives it") {
  const std::string all =
      fmt::format("la a0, block\n{}cbo.inval (a0); cbo.clean (a0); cbo.flush (a0); cbo.zero (a0)", to_user_mode);
  for (const auto& [menvcfg, traps] : {std::pair{0, 4}, {0x10, 3}, {0x20, 4}, {0x40, 2}, {0x80, 3}, {0xf0, 0}}) {
    CHECK(on_bare_metal(fmt::format("li t0, {}; csrw menvcfg, t0\n{}", menvcfg, all)).exit_code() == 2 * traps);
  }
}

TEST_CASE("an odd pmpcfg exists only in RV32, and the event counters read as zero where mcounteren allows") {
  const std::string accesses = "csrw pmpcfg0, zero; csrr a0, pmpcfg1; csrw pmpcfg14, zero; csrw pmpcfg15, zero";
  CHECK(on_bare_metal(accesses).exit_code() == 2 * 2);
  CHECK(on_bare_metal(accesses, {.xlen = 32}).exit_code() == 0);
  CHECK(on_bare_metal(
            fmt::format("csrwi mcounteren, 8; li s11, 9\n{}csrr s11, hpmcounter3; csrr a0, hpmcounter4", to_user_mode))
            .exit_code() == 2);
}

TEST_CASE("a push and a pop restore the registers, and each retires once") {
  for (const int xlen : {32, 64}) {
    const Run run = on_bare_metal(R"(la sp, block + 64; li s0, 1; li s1, 2; li s2, 4; li a0, 8; li a1, 16
        csrr s5, minstret; jal callee; csrr s6, minstret
        sub s11, s6, s5; slli s11, s11, 4; la t0, block + 64; sub t0, t0, sp
        .irp reg, s0, s1, s2, a0, t0; add s11, s11, \reg; .endr
        j 2f
        callee: cm.push {ra, s0-s2}, -48; cm.mvsa01 s1, s0; cm.mva01s s0, s2; mv ra, a0; cm.popretz {ra, s0-s2}, 48
        2: sub s11, s11, a1)",
                                  {.xlen = xlen});
    CHECK(run.exit_code() == 7 * 16 + 1 + 2 + 4 - 4);
    CHECK(run.records.size() - count_instructions(run.records) == 4 + 1 + 1 + 6);
  }
}

TEST_CASE("a push that traps midway leaves sp as it was") {
  const Run run =
      on_bare_metal("li sp, 0x80000008; cm.push {ra, s0-s2}, -32; c.mop.1; andi t0, sp, 255; add s11, s11, t0");
  CHECK(run.exit_code() == static_cast<int>(TrapCause::store_access) + 8);
  CHECK_HAS(run_text("a.s", "li sp, 0\ncm.pop {ra}, 16\n").outcome.message, "by 'cm.pop {ra}, 16'");
}

TEST_CASE("with Zfinx mstatus.FS stays off, misa has no F, and a result for the pair x0 leaves x1 alone") {
  CHECK(on_bare_metal(
            R"(li t0, 0x6000; csrs mstatus, t0; csrr a0, mstatus; and a0, a0, t0; csrr a1, misa; andi a1, a1, 0x28
      li ra, 7; fcvt.d.w zero, ra; fclass.d a2, zero; or s11, a0, a1; add s11, s11, a2; add s11, s11, ra)",
            zfinx_with(32))
            .exit_code() == 16 + 7);
}

}  // namespace fpusim::isa::test
