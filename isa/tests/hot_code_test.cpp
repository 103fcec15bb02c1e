// What happens to a program after its code has been translated.
#include <fmt/core.h>

#include "cmake/test_needs.hpp"
#include "isa/tests/harness.hpp"

namespace fpusim::isa::test::hot_code {
namespace {

const Need translation = ::needs(translating_cpu, cpu_translates());

// Runs a program in the interpreter, translated at once and translated as usual, and gives the last of these runs.
Run run_each_way(const fs::path& elf, Setup setup = {}) {
  setup.keeps_records = false;
  const Run interpreted = run_file(elf, setup);
  Run run;
  for (const Translation& way : {Translation{.heat = 1}, Translation{}}) {
    CAPTURE(way.heat);
    setup.translation = way;
    run = run_file(elf, setup);
    CHECK(run.translated > 0);
    CHECK(run.path == interpreted.path);
    CHECK(run.output == interpreted.output);
    CHECK(run.exit_code() == interpreted.exit_code());
    CHECK(run.outcome.message == interpreted.outcome.message);
  }
  return run;
}

Run run_assembly(std::string_view text) {
  const TemporaryFolder folder;
  const fs::path source = folder.write("program.s", fmt::format(".option norelax\n.globl _start\n{}\n", text));
  return run_each_way(build_elf(folder, source, {"-nostdlib"}));
}

// `heat` calls the code at s1 until it is hot. At first that is a page of its own, which returns 1. The page at s2
// holds data. The code falls into an exit with the code in a0.
Run run_process_code(std::string_view code) {
  constexpr std::string_view frame = R"(
      .macro system number, first, second=0, third=0
              mv a0, \first; li a1, \second; li a2, \third; li a3, 0x22; li a4, -1; li a5, 0; li a7, \number; ecall
      .endm
      heat:   mv s10, ra
              li s11, 5000
      1:      jalr s1
              addi s11, s11, -1
              bnez s11, 1b
              jr s10
      _start: system 222, zero, 4096, 3
              mv s2, a0
              system 222, zero, 4096, 7
              mv s1, a0
              li t0, 0x0000806700100513  # li a0, 1; ret
              sd t0, (s1)
              fence.i
              {}
              li a7, 93
              ecall
      loads:  ld a0, (s2)
              ret
      stores: fsd fa0, (s2)
              ret)";
  return run_assembly(fmt::format(frame, code));
}

// Begins with a hot loop.
Run run_metal_code(std::string_view code) {
  constexpr std::string_view frame = R"(
      _start: la s11, tohost
              li t0, 20000
      1:      addi t0, t0, -1
              bnez t0, 1b
              {}
      .data
      .balign 8
      tohost: .8byte 0
      fromhost: .8byte 0)";
  return run_assembly(fmt::format(frame, code));
}

}  // namespace

TEST_CASE("hot code that is rewritten runs anew after fence.i or riscv_flush_icache" * translation) {
  for (const char* flush : {"fence.i", "system 259, s1"}) {
    const std::string code = fmt::format("call heat; li t0, 0x00200513; sw t0, (s1); {}; call heat", flush);
    CHECK(run_process_code(code).exit_code() == 2);
  }
}

TEST_CASE("hot code and the data that it uses are out of reach once they are protected or unmapped" * translation) {
  for (const std::string code :
       {"call heat; system 226, s1, 4096, 3", "call heat; system 215, s1, 4096",
        "la s1, loads; call heat; system 226, s2, 4096, 0", "la s1, loads; call heat; system 215, s2, 4096",
        "la s1, stores; call heat; system 226, s2, 4096, 1"}) {
    CAPTURE(code);
    CHECK(run_process_code(fmt::format("{}; call heat", code)).outcome.state == Outcome::State::trapped);
  }
}

TEST_CASE("hot code cannot load, store or jump outside the program's memory" * translation) {
  static const std::uint64_t hosts_own = 0;
  const auto hosts_address = fmt::format("li t0, {}; sub t0, t0, s2", reinterpret_cast<std::uintptr_t>(&hosts_own));
  // Each is added to a good address. The first three keep its slot in the page cache, and in the table of jumps.
  for (const std::string& offset :
       Words{"li t0, 1 << 32", "li t0, 1 << 63", "li t0, -(1 << 24)", "neg t0, s2", "not t0, s2", hosts_address}) {
    for (const char* aim : {"la s1, loads; call heat; {}; add s2, s2, t0",
                            "la s1, stores; call heat; {}; add s2, s2, t0", "call heat; {}; add s1, s1, t0"}) {
      const std::string code = fmt::format(fmt::runtime(aim), offset) + "; call heat";
      CAPTURE(code);
      CHECK(run_process_code(code).outcome.state == Outcome::State::trapped);
    }
  }
}

TEST_CASE("hot FP code traps once mstatus.FS is off, and makes it dirty again when it is clean" * translation) {
  constexpr std::string_view code = R"(
              la t0, 4f
              csrw mtvec, t0
              li s0, 0x6000
              csrs mstatus, s0
              call 2f
              li t0, {}
              csrc mstatus, t0
              call 2f
              csrr a0, mstatus
              and a0, a0, s0
              srli a0, a0, 13
              j 5f
      2:      li t0, 20000
      3:      fadd.d fa0, fa0, fa0
              addi t0, t0, -1
              bnez t0, 3b
              ret
      .balign 4
      4:      csrr a0, mcause
      5:      slli a0, a0, 1
              ori a0, a0, 1
              sd a0, (s11)
              j .)";
  CHECK(run_metal_code(fmt::format(code, 0x6000)).exit_code() == static_cast<int>(TrapCause::illegal_instruction));
  CHECK(run_metal_code(fmt::format(code, 0x2000)).exit_code() == 3);
}

TEST_CASE("after hot code, a program ends at the same store to tohost" * translation) {
  CHECK(run_metal_code("li a0, 7; sd a0, (s11); li a0, 9; sd a0, (s11); j .").exit_code() == 3);
  for (const int before : {0, 44, 45}) {
    const std::string code =
        fmt::format("li a0, 7; .rept {}; addi a1, a1, 1; .endr; 1: mv a1, a0; mv a2, a1; sw a2, (s11); j 1b", before);
    CHECK(run_metal_code(code).exit_code() == 3);
  }
  CHECK(run_metal_code("li a0, 7; 1: sw a0, (s11); sw zero, 4(s11); j 1b").exit_code() == 3);
}

TEST_CASE("a spin after hot code is found and left out, wherever a block ends" * translation) {
  for (const std::string spin : {"j .", "beqz zero, .", "1: wfi; j 1b", "1: nop; nop; wfi; j 1b",
                                 "j 2f; 1: nop; 2: nop; j 1b", "1: beqz a1, 1b"}) {
    for (const int before : {0, 44, 45, 46, 47}) {
      CAPTURE(spin);
      CAPTURE(before);
      const Run run = run_metal_code(fmt::format(".rept {}; addi a0, a0, 1; .endr; {}", before, spin));
      CHECK_HAS(run.outcome.message, "spins for ever");
    }
  }
}

TEST_CASE("threads switch and signals arrive at the same instructions in translated code" * translation) {
  const TemporaryFolder folder;
  for (const std::string name : {"signals", "threads"}) {
    const fs::path elf = build_elf(folder, test_program(name + ".c"), {"-O1", "-lm"});
    for (const std::uint64_t frequency : {0U, 3'000'000'000U}) {
      CAPTURE(name);
      CAPTURE(frequency);
      CHECK(run_each_way(elf, {.options = {.frequency = frequency}}).exit_code() == 0);
    }
  }
}

}  // namespace fpusim::isa::test::hot_code
