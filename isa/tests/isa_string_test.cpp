#include "isa/isa_string.hpp"

#include "isa/hart/trap_message.hpp"
#include "isa/tests/harness.hpp"

namespace fpusim::isa::test {
namespace {

const Words zfinx_flags{"-nostdlib", "-march=rv64imac_zfinx", "-mabi=lp64"};

// Each exits with 2 * 2.
constexpr std::string_view square_in_zfinx =
    ".globl _start\n_start: li a1, 0x40000000\nfmul.s a1, a1, a1\nfcvt.w.s a0, a1\nli a7, 93\necall\n";
constexpr std::string_view square_in_f =
    ".globl _start\n_start: li a1, 2\nfcvt.s.w f1, a1\nfmul.s f1, f1, f1\nfcvt.w.s a0, f1\nli a7, 93\necall\n";

}  // namespace

TEST_CASE("an ISA string gives whole names, with or without versions") {
  const Extensions named("rv32i2p1_m2p0_zicsr2p0_zve32f1p0_zvl128b1p0_Zcmp_xtheadcmo");
  for (const char* name : {"i", "m", "zicsr", "zve32f", "zvl128b", "zcmp", "xtheadcmo"}) CHECK(named.has(name));
  for (const char* name : {"p", "f", "c", "zve", "zcm"}) CHECK(!named.has(name));
  CHECK(Extensions("rv32imczfinx").has("zfinx"));
  CHECK(Extensions("rv64gc").has("d"));
  CHECK(Extensions("rva23u64_zbc").has("d"));
  CHECK(Extensions("rv32i_zce").has_zcmp());
  CHECK(Extensions("rv").empty());
}

TEST_CASE("code that a design would misread is refused, with the setting that helps if there is one") {
  const auto conflict = [](const char* isa, const Architecture& architecture = {}) {
    return Extensions(isa).conflict_with(architecture);
  };
  CHECK(conflict("rv64imafdcv_zca_zcb_zcd_zcmop1p0_zfh_zve32f_xtheadcmo").empty());
  CHECK(conflict("rv32imafd_zca_zcmp_zcmt").empty());
  CHECK(conflict("rv64i_zfinx_zdinx", {.zfinx = true}).empty());
  CHECK_HAS(conflict("rv64i_zfinx_zdinx_zhinx"),
            "Zdinx, which keeps FP values in the integer registers, needs "
            "--set fpu.extensions=zfinx,zdinx,zhinx with host.kind in_order");
  CHECK_HAS(conflict("rv64gc", {.zfinx = true}), "F, which keeps FP values in FP registers");
  CHECK_HAS(conflict("rv64i_zfinx_zdinx_zqinx", {.zfinx = true}), "Zqinx, which");
  CHECK_HAS(conflict("rv32i_zcmt"), "Zcmt, which reuses encodings of c.fsdsp, is not supported");
  CHECK_HAS(conflict("rv64gc_zcmp"), "two meanings");
}

TEST_CASE("a design with F refuses a Zfinx ELF while anything in it names its ISA, and else draws a warning") {
  const TemporaryFolder folder;
  const fs::path source = folder.write("a.s", square_in_zfinx);
  const fs::path elf = build_elf(folder, source, zfinx_flags);
  CHECK_HAS(refusal(elf),
            "a: Zfinx, which keeps FP values in the integer registers, needs --set fpu.extensions=zfinx ");
  run_tool({"riscv64-linux-gnu-strip", elf});
  CHECK_HAS(refusal(elf), "Zfinx");

  build_elf(folder, source, zfinx_flags);
  run_tool({"riscv64-linux-gnu-objcopy", "-R", ".riscv.attributes", elf});
  CHECK_HAS(refusal(elf), "Zfinx");
  run_tool({"riscv64-linux-gnu-strip", elf});
  CHECK_HAS(run_file(elf).warnings.at(0), "Zfinx");
  const Run with_zfinx = run_file(elf, {zfinx_with(64)});
  CHECK((with_zfinx.exit_code() == 4 && with_zfinx.warnings.empty()));

  build_elf(folder, folder.write("a.s", square_in_f), {"-nostdlib", "-march=rv64imafc", "-mabi=lp64"});
  run_tool({"riscv64-linux-gnu-strip", "-R", ".riscv.attributes", elf});
  const Run with_f = run_file(elf);
  CHECK((with_f.exit_code() == 4 && with_f.warnings.empty()));
}

TEST_CASE("a missing instruction is named with its extension, and the setting that adds it") {
  struct Case {
    Architecture architecture;
    std::uint32_t word;
    const char* message;
  };
  const Case cases[] = {
      {{},
       0xc2202573,
       "the CSR in 'csrrs a0, vlenb, zero' belongs to V, the vector extension, which fpusim does not have"},
      {{}, 0x02208057, "it belongs to V"},  // vadd.vv
      {{}, 0x02056007, "it belongs to V"},  // vle32.v
      {{}, 0x28b6252f, "it belongs to Zacas"},
      {{}, 0x00b6052f, "it belongs to Zabha"},
      {{}, 0x08c5c533, "it belongs to Zbkb"},
      {{}, 0x10059513, "it belongs to Zkn or Zks"},
      {{}, 0x18002573, "belongs to supervisor mode"},  // satp
      {{}, 0x0000000b, "a vendor's own extension"},
      {{}, 0x80002573, "uses a CSR that is missing"},
      {{}, 0x30002573, "is not allowed in user mode"},
      {{}, 0x0620f053, "needs Q, which this design lacks; --set fpu.extensions=+q adds it"},
      {{.d = false, .zfa = false},
       0x2a20a053,
       "needs D and Zfa, which this design lacks; --set fpu.extensions=+d,+zfa adds them"},
      {{.xlen = 32}, 0x0015051b, "'addiw a0, a0, 1' needs RV64; --set host.xlen=64"},
      {{.d = false}, 0xb842, "if it is Zcmp's 'cm.push {ra}, -16', give --set host.zcmp=true"},
      {{.zcmp = true}, 0x2000, "needs Zcd, which Zcmp rules out"},
      {{.zcmp = true}, 0xa006, "it belongs to Zcmt"},
      {zfinx_with(32), 0x02c5f553, "'fadd.d a0, a1, a2' has an odd register for a pair"},
      {zfinx_with(64, false), 0x02c5f553,
       "'fadd.d a0, a1, a2' needs Zdinx, which this design lacks; --set fpu.extensions=+zdinx"},
      {zfinx_with(64), 0x00052007, "'flw ft0, 0(a0)' needs FP registers, which a Zfinx design lacks"},
  };
  for (const auto& [architecture, word, message] : cases) {
    Core core;
    core.architecture = architecture;
    core.fp_status = FpStatus::dirty;
    CHECK_HAS(describe_trap({TrapCause::illegal_instruction, word, decode(word, architecture)}, core, {}), message);
  }
  const Run run = run_text("vlenb.s", ".globl _start\n_start: csrr a0, vlenb\nli a0, 0\nli a7, 93\necall\n");
  CHECK_HAS(run.outcome.message, cases[0].message);
}

TEST_CASE("a source for such an extension is refused by name, whether or not the compiler knows it") {
  const TemporaryFolder folder;
  const fs::path source = folder.write("a.c", "void _start(void) {}\n");
  CHECK_HAS(refusal(source, {.options = {.compiler_flags = zfinx_flags}}), "a.c: -march: Zfinx, which");
  CHECK_HAS(refusal(source, {.options = {.compiler_flags = {"-march=rv64imafc_zcmt"}}}), "a.c: -march: Zcmt, which");
  CHECK_HAS(refusal(folder.write("a.s", ".attribute arch, \"rv64i_zdinx\"\nfadd.d a0, a1, a2\n")), "Zdinx, which");
  CHECK_HAS(refusal(folder.write("a.s", "fadd.s a0, a1, a2\n")), "Zfinx, which");
  CHECK_HAS(refusal(folder.write("a.s", "cm.jt 1\n")), "Zcmt, which");
  CHECK_HAS(refusal(folder.write("a.s", "fadd.s fa0, fa1, fa2\n"), {zfinx_with(64)}), "F, which");
  CHECK_HAS(refusal(folder.write("a.s", "vadd.vv v0, v1, v2\n")), "V, the vector extension");
  CHECK(refusal(folder.write("a.s", "fadd.s fa0, a1, a2\n")).find("Zfinx") == std::string::npos);
}

}  // namespace fpusim::isa::test
