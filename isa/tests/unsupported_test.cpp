#include "isa/unsupported.hpp"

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

TEST_CASE("an ISA string is searched for whole names, with or without versions") {
  CHECK(unsupported_in_isa("rv32i2p1_m2p0_zicsr2p0_zfinx1p0") == "Zfinx");
  CHECK(unsupported_in_isa("rv32imczfinx") == "Zfinx");
  CHECK(unsupported_in_isa("rv64i_zfinx_zdinx") == "Zdinx");
  CHECK(unsupported_in_isa("rv64i_zfinx_zhinxmin") == "Zhinxmin");
  CHECK(unsupported_in_isa("rv32i2p1_zca1p0_zcb1p0_zcmp1p0") == "Zcmp");
  CHECK(unsupported_in_isa("rv32i_zcmt") == "Zcmt");
  CHECK(!unsupported_in_isa("rv64imafdcv_zca_zcb_zcd_zcmop1p0_zfh_zve32f_xtheadcmo"));
}

TEST_CASE("a Zfinx ELF is refused by name while anything in it names its ISA, and else draws a warning") {
  const TemporaryFolder folder;
  const fs::path source = folder.write("a.s", square_in_zfinx);
  const fs::path elf = build_elf(folder, source, zfinx_flags);
  CHECK_HAS(refusal(elf), "a: Zfinx, which keeps FP values in the integer registers, is not supported");
  run_tool({"riscv64-linux-gnu-strip", elf});
  CHECK_HAS(refusal(elf), "Zfinx");

  build_elf(folder, source, zfinx_flags);
  run_tool({"riscv64-linux-gnu-objcopy", "-R", ".riscv.attributes", elf});
  CHECK_HAS(refusal(elf), "Zfinx");
  run_tool({"riscv64-linux-gnu-strip", elf});
  CHECK_HAS(run_file(elf).warnings.at(0), "Zfinx");

  build_elf(folder, folder.write("a.s", square_in_f), {"-nostdlib", "-march=rv64imafc", "-mabi=lp64"});
  run_tool({"riscv64-linux-gnu-strip", "-R", ".riscv.attributes", elf});
  const Run with_f = run_file(elf);
  CHECK((with_f.exit_code() == 4 && with_f.warnings.empty()));
}

TEST_CASE("a source for such an extension is refused by name, whether or not the compiler knows it") {
  const TemporaryFolder folder;
  const fs::path source = folder.write("a.c", "void _start(void) {}\n");
  CHECK_HAS(refusal(source, {.options = {.compiler_flags = zfinx_flags}}), "a.c: Zfinx, which");
  CHECK_HAS(refusal(source, {.options = {.compiler_flags = {"-march=rv64imafc_zcmp"}}}), "a.c: Zcmp, which");
  CHECK_HAS(refusal(folder.write("a.s", ".attribute arch, \"rv64i_zdinx\"\nfadd.d a0, a1, a2\n")), "Zdinx, which");
  CHECK_HAS(refusal(folder.write("a.s", "fadd.s a0, a1, a2\n")), "Zfinx, which");
  CHECK_HAS(refusal(folder.write("a.s", "cm.push {ra}, -16\n")), "Zcmp, which");
  CHECK(refusal(folder.write("a.s", "fadd.s fa0, a1, a2\n")).find("Zfinx") == std::string::npos);
}

}  // namespace fpusim::isa::test
