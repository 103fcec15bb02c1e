#include <elf.h>

#include "isa/system/source_kind.hpp"
#include "isa/tests/harness.hpp"
#include "support/random.hpp"

namespace fpusim::isa::test {
namespace {

constexpr std::string_view exits_with_7 = ".globl _start\n_start: li a0, 7\nli a7, 93\necall\n";

std::string small_elf() {
  const TemporaryFolder folder;
  return contents(build_elf(folder, folder.write("small.s", exits_with_7), {"-nostdlib"}));
}

}  // namespace

TEST_CASE("an ELF is known by its content, and its class sets XLEN") {
  const TemporaryFolder folder;
  const fs::path elf =
      build_elf(folder, folder.write("small.s", exits_with_7), {"-nostdlib", "-march=rv32gc", "-mabi=ilp32"});
  const fs::path disguised = folder.write("named.c", contents(elf));
  CHECK(is_program(elf));
  CHECK_FALSE(is_program(folder.write("trace.log", "core 0")));
  CHECK(open_program(disguised, {.q = true})->architecture() == Architecture{.xlen = 32, .q = true});
  CHECK(run_file(disguised).exit_code() == 7);
}

TEST_CASE("an ELF cut off anywhere is called truncated") {
  const TemporaryFolder folder;
  const std::string elf = small_elf();
  for (std::size_t size = SELFMAG; size < elf.size(); size += 7) {
    CHECK_HAS(refusal(folder.write("cut", elf.substr(0, size))), "cut: truncated ELF file");
  }
}

TEST_CASE("an ELF of the wrong sort is refused with the reason") {
  const TemporaryFolder folder;
  std::string foreign = small_elf();
  foreign[offsetof(Elf64_Ehdr, e_machine)] = EM_X86_64;
  CHECK_HAS(refusal(folder.write("foreign", foreign)), "not a RISC-V program: this ELF file is for x86-64");

  const std::string source = folder.write("empty.c", "int main(void) { return 0; }").string();
  const std::string built = (folder.path() / "built").string();
  run_tool({"riscv64-linux-gnu-gcc", "-c", source, "-o", built});
  CHECK_HAS(refusal(built), "object file");
}

TEST_CASE("a segment beyond a limit is refused before it is read") {
  const TemporaryFolder folder;
  std::string elf = small_elf();
  const auto with_segment = [&](std::uint64_t in_file, std::uint64_t in_memory) {
    const Elf64_Phdr segment{PT_LOAD, PF_R, 0, 0x10000, 0x10000, in_file, in_memory, 0};
    elf.replace(sizeof(Elf64_Ehdr), sizeof segment, reinterpret_cast<const char*>(&segment), sizeof segment);
    fs::path path = folder.write("huge", elf);
    fs::resize_file(path, elf.size() + in_file);
    return path;
  };
  CHECK_HAS(refusal(with_segment(1 << 30, 1 << 30)), "huge: its segments hold more than 512 MiB");
  CHECK_HAS(refusal(with_segment(0, std::uint64_t{1} << 40)), "beyond the limit of 64 GiB");
}

TEST_CASE("a damaged ELF is refused, or runs") {
  const TemporaryFolder folder;
  const std::string elf = small_elf();
  const Descriptor nothing(open("/dev/null", O_RDWR));
  Random random(1);
  int refused = 0;
  int opened = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string damaged = elf;
    for (int i = 0; i < 4; ++i) {
      const std::size_t place = SELFMAG + random.below(random.one_in(2) ? 300 : elf.size() - SELFMAG);
      damaged[place] = static_cast<char>(random.one_in(2) ? 0xff : random.next());
    }
    try {
      const auto program = open_program(folder.write("damaged", damaged), {},
                                        {.streams = {nothing.number(), nothing.number(), nothing.number()}});
      for (int batch = 0; batch < 3; ++batch) program->next(0);
      ++opened;
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK(refused > 100);
  CHECK(opened > 100);
}

TEST_CASE("a path that is no program is refused with the reason") {
  const TemporaryFolder folder;
  CHECK_HAS(refusal(folder.path() / "missing.c"), "missing.c: No such file or directory");
  CHECK_HAS(refusal(folder.path()), "not a regular file");
  CHECK_HAS(refusal(folder.write("notes.txt", "text")), "neither an ELF file nor");
  CHECK_HAS(refusal(folder.write("empty.s", "# nothing\n")), "it has no instructions");
  CHECK_HAS(refusal(folder.write("library.c", "int f(void) { return 1; }")), "neither main nor _start");
  CHECK_HAS(refusal(folder.write("list.s", "nop\n"), {.options = {.allowed_folders = {folder.path() / "list.s"}}}),
            "not a folder");
}

TEST_CASE("an extension may be in capitals, which for some have a meaning") {
  const auto language = [](const char* name) {
    const std::optional<SourceKind> kind = source_kind(name);
    return kind ? kind->name_for_compiler() : "none";
  };
  CHECK(language("a.c") == "c");
  for (const char* name : {"a.C", "a.cc", "A.CPP", "a.Cxx", "a.c++"}) CHECK(language(name) == "c++");
  CHECK(language("a.s") == "assembler");
  CHECK(language("a.S") == "assembler-with-cpp");
  CHECK(language("a.for") == "f77");
  CHECK(language("a.F") == "f77-cpp-input");
  CHECK(language("a.f08") == "f95");
  CHECK(language("a.F90") == "f95-cpp-input");
  CHECK(language("c") == "none");
}

TEST_CASE("the compiler's errors are shown with the user's file and line") {
  const TemporaryFolder folder;
  CHECK_HAS(refusal(folder.write("bad.c", "int main(void) {\n  return x;\n}\n")), "bad.c:2:");
  CHECK_HAS(refusal(folder.write("bad.s", "nop\r\nfadd.d f0, f1\r\n")), "bad.s:2:");
  CHECK_HAS(refusal(folder.write("mode.s", "fround.d f0, f1, up\n")),
            "mode.s:1: Error: the rounding mode must be one of");
  CHECK_HAS(refusal(folder.write("list.s", "nop\n"), {.options = {.compiler = "no-such-compiler"}}),
            "no-such-compiler");
}

TEST_CASE("an instruction that is a macro refuses a register of the wrong file, at the user's line") {
  const TemporaryFolder folder;
  const std::string message =
      refusal(folder.write("wrong.s", "fleq.d fp, fs0, f31\nfround.d f0, a1\nfltq.d f2, f0, f1"));
  CHECK_HAS(message, "wrong.s:2: Error: the operand a1 must be an FP register");
  CHECK_HAS(message, "wrong.s:3: Error: the operand f2 must be an integer register");
  CHECK(message.find("wrong.s:1") == std::string::npos);
}

TEST_CASE("a flood of errors is cut short, and a last line with no ending draws no warning") {
  const TemporaryFolder folder;
  std::string junk;
  for (int line = 0; line < 1000; ++line) junk += "junk\n";
  CHECK(refusal(folder.write("junk.s", junk)).ends_with("... and 961 more lines"));
  CHECK(run_text("list.s", "nop").warnings.empty());
}

TEST_CASE("C with its own _start needs no library in RV32") {
  const std::string freestanding =
      "void _start(void) { asm(\"li a0, %0; li a7, 93; ecall\" : : \"i\"(sizeof(long))); }";
  CHECK(run_text("own.c", freestanding, {{.xlen = 32}}).exit_code() == 4);
}

TEST_CASE("inline assembly may use the extensions that the compiler does not know") {
  const std::string source = R"(
      int main(void) {
        int n;
        asm("fli.h ft0, 2.5; fround.h ft0, ft0, rup; fcvt.w.h %0, ft0; sh1add %0, %0, %0" : "=r"(n) : : "ft0");
        return n;
      })";
  CHECK(run_text("inline.c", source).exit_code() == 9);
}

TEST_CASE("flags reach the compiler as they are, and any name or encoding of a source will do") {
  const TemporaryFolder folder;
  folder.write("beside.h", "#define OFFSET 1\n");
  std::string utf16 = "\xff\xfe";
  for (const char c : std::string_view("#include \"beside.h\"\r\nint main(void) { return sizeof TEXT + OFFSET; }")) {
    utf16 += {c, '\0'};
  }
  const fs::path source = folder.write("a \"b\" $(c), é.c", utf16);
  CHECK(run_file(source, {.options = {.compiler_flags = {"-flto", "-DTEXT=\"$x; y\""}}}).exit_code() == 7);
}

TEST_CASE("symbols may share a name, and one that is added again is listed once") {
  Symbols symbols;
  for (const std::uint64_t address : {0x20, 0x10, 0x20}) symbols.add("twin", address);
  std::vector<std::uint64_t> starts;
  symbols.for_each([&](const Symbol& symbol) { starts.push_back(symbol.start); });
  CHECK(starts == std::vector<std::uint64_t>{0x10, 0x20});
  CHECK(symbols.named("twin").value_or(Symbol{}).end == 0x20);
}

TEST_CASE("an ELF's symbols are found by name and by address, under their public names") {
  const TemporaryFolder folder;
  const auto program = open_program(folder.write("print.c", "#include <stdio.h>\nint main(void) { puts(\"x\"); }"), {});
  const Symbol puts = program->symbols().named("_IO_puts").value_or(Symbol{});
  CHECK(program->symbols().describe(puts.start + 4) == "puts+0x4");
  CHECK(program->symbols().describe(0x7000'0000).empty());
}

}  // namespace fpusim::isa::test
