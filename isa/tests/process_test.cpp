// What a Linux process has besides files: libraries, memory, signals, threads and clocks.
#include <algorithm>
#include <iterator>
#include <map>

#include "isa/system/linux/settings.hpp"
#include "isa/tests/harness.hpp"

namespace fpusim::isa::test {
namespace {

const fs::path debian_sysroot = "/usr/riscv64-linux-gnu";

enum class Linking : std::uint8_t { statically, dynamically };

// Each program is compiled once, and linked once in each way.
fs::path linked(const std::string& name, Linking linking = Linking::statically) {
  static const TemporaryFolder folder;
  const fs::path object = folder.path() / (name + ".o");
  fs::path elf = folder.path() / (name + (linking == Linking::statically ? "-static" : "-dynamic"));
  if (!fs::exists(object)) run_tool({"riscv64-linux-gnu-gcc", "-O1", "-c", test_program(name + ".c"), "-o", object});
  if (!fs::exists(elf)) {
    run_tool({"riscv64-linux-gnu-gcc", linking == Linking::statically ? "-static" : "-pie", object, "-o", elf, "-lm"});
  }
  return elf;
}

Run perform(const std::string& name, const Words& arguments, Setup setup = {}) {
  setup.options.arguments = arguments;
  return run_file(linked(name), setup);
}

std::vector<std::uint64_t> numbers_printed(const Run& run) {
  std::istringstream words(run.output);
  return {std::istream_iterator<std::uint64_t>(words), {}};
}

}  // namespace

TEST_CASE("programs with signals, threads, remapping and code on the stack print what they do under QEMU") {
  for (const std::string name : {"surroundings", "signals", "threads"}) {
    const std::string expected = run_tool({"qemu-riscv64", "-E", "GREETING=a=b c", linked(name)});
    for (const Linking linking : {Linking::statically, Linking::dynamically}) {
      CAPTURE(name);
      CAPTURE(linking);
      const Run run =
          run_file(linked(name, linking), {.options = {.environment = {"GREETING=a=b c"}}, .keeps_records = false});
      CHECK(run.output == expected);
      CHECK_MESSAGE(run.exit_code() == 0, run.outcome.message);
      for (const std::string& warning : run.warnings) CHECK_HAS(warning, "read the clock");
    }
  }
}

TEST_CASE("a position-independent program with no dynamic linker is moved, with its symbols") {
  const TemporaryFolder folder;
  const fs::path elf = folder.path() / "moved";
  run_tool(
      {"riscv64-linux-gnu-gcc", "-nostdlib", "-pie", "-Wl,--no-dynamic-linker", "-o", elf,
       folder.write("moved.s", ".globl _start\n_start: lw a0, answer\nli a7, 93\necall\n.data\nanswer: .word 42\n")});
  const Run run = run_file(elf);
  CHECK(run.exit_code() == 42);
  CHECK(run.records.front().pc / 4096 * 4096 == 0x1000'0000);
  CHECK(open_program(elf, {})->symbols().describe(run.records.front().pc) == "_start");
}

TEST_CASE("a library's symbols are known once it is loaded") {
  const Descriptor nothing(open("/dev/null", O_RDWR));
  const auto program = open_program(linked("surroundings", Linking::dynamically), {},
                                    {.streams = {nothing.number(), nothing.number(), nothing.number()}});
  CHECK_FALSE(program->symbols().named("sin"));
  std::map<std::string, int> entries;
  for (Batch batch; batch = program->next(0), !batch.records.empty();) {
    for (const Record& record : batch.records) ++entries[program->symbols().describe(record.pc)];
  }
  CHECK(entries["main"] == 1);
  CHECK(entries["sin"] == 1);
  CHECK(entries["mremap"] == 7);
  CHECK(entries.lower_bound("libc.so.6+0x")->first.starts_with("libc.so.6+0x"));
}

TEST_CASE("a sysroot can be read, but neither changed nor left") {
  const TemporaryFolder folder;
  const fs::path root = folder.path() / "root";
  fs::create_directories(root / "etc");
  folder.write("root/etc/inside", "");
  const fs::path outside = folder.write("outside", "");
  fs::create_symlink("/etc/inside", root / "absolute");
  fs::create_symlink("../../../etc", root / "etc/climbs");
  fs::create_symlink(outside, root / "far");
  fs::create_symlink("../outside", root / "near");
  fs::create_symlink("loop", root / "loop");
  const auto attempt = [&](const std::string& path) {
    return perform("surroundings", {"open", path}, {.options = {.sysroot = root}}).output;
  };
  for (const fs::path& path : {fs::path("/etc/inside"), {"/absolute"}, {"/etc/climbs/inside"}, root / "etc/inside"}) {
    CHECK_MESSAGE(attempt(path) == "Success, Permission denied, Permission denied", path);
  }
  for (const fs::path& path : {outside, {"/far"}, {"/near"}, {"/../outside"}, {"/loop"}, root / "../outside"}) {
    CHECK_MESSAGE(attempt(path).find("Success") == std::string::npos, path);
  }
  CHECK(fs::exists(root / "etc/inside"));
  CHECK(perform("surroundings", {"open", debian_sysroot / "lib/libc.so.6"}).output.starts_with("Permission denied"));
}

TEST_CASE("a missing sysroot, dynamic linker or library is named") {
  const TemporaryFolder root;
  const fs::path elf = linked("surroundings", Linking::dynamically);
  CHECK_HAS(refusal(elf, {.options = {.sysroot = root.path() / "none"}}), "none: No such file or directory");
  CHECK_HAS(refusal(elf, {.options = {.sysroot = root.path()}}),
            "needs the dynamic linker /lib/ld-linux-riscv64-lp64d");
  fs::create_directory(root.path() / "lib");
  fs::copy(debian_sysroot / "lib/ld-linux-riscv64-lp64d.so.1", root.path() / "lib");
  const Run run = run_file(elf, {.options = {.sysroot = root.path()}});
  CHECK(run.exit_code() == 127);
  CHECK_HAS(run.output, "libm.so.6: cannot open shared object file: No such file");
  CHECK_HAS(refusal(debian_sysroot / "lib/libm.so.6"), "a shared library, not a program");
}

TEST_CASE("a program's own library is found beside it, if that folder is allowed, and may need an executable stack") {
  const TemporaryFolder folder;
  const fs::path elf = folder.path() / "user";
  run_tool(
      {"riscv64-linux-gnu-gcc", "-shared", "-fPIC", "-o", folder.path() / "libown.so",
       folder.write("own.c", "int own(int a) { int g(void) { return a; } int (*volatile f)(void) = g; return f(); }")});
  run_tool({"riscv64-linux-gnu-gcc", folder.write("user.c", "int own(int); int main(void) { return own(9); }"), "-o",
            elf, "-L", folder.path(), "-lown", "-Wl,-rpath,$ORIGIN"});
  CHECK(run_file(elf, {.options = {.allowed_folders = {folder.path()}}}).exit_code() == 9);
  const Run refused = run_file(elf);
  CHECK(refused.exit_code() == 127);
  CHECK_HAS(refused.warnings.at(0), "--allow-dir");
}

TEST_CASE("the stack is executable only if the program asks") {
  CHECK_HAS(run_text("jump.s", "_start: jr sp\n.section .note.GNU-stack\n").outcome.message, "no executable memory");
}

TEST_CASE("realloc grows a large block without copying it") {
  const Run run = perform("surroundings", {"grow"});
  CHECK(run.output == "2");
  CHECK(run.records.size() < 200'000);
}

TEST_CASE("riscv_hwprobe reports the design's extensions, and marks a key that it does not know") {
  constexpr std::uint64_t fd = 1, c = 2, v = 4, zbb = 16, zfh = 1 << 27, zfhmin = 1 << 28, zfa = std::uint64_t{1} << 32;
  const auto extensions = [](const Architecture& architecture) {
    const Run run = perform("surroundings", {"probe"}, {.architecture = architecture});
    CHECK(run.output.starts_with("0 1 -1 0 "));
    return numbers_printed(run).back() & (fd | c | v | zbb | zfh | zfhmin | zfa);
  };
  // Zicboz, Zbc, Zicond, Zimop, Zcb, Zcd, Zcmop, Zawrs and Zicbom.
  const std::uint64_t all = numbers_printed(perform("surroundings", {"probe"})).back();
  for (const int bit : {6, 7, 35, 42, 44, 45, 47, 48, 55}) CHECK_MESSAGE((all >> bit & 1) == 1, bit);
  CHECK(extensions({}) == (fd | c | zbb | zfh | zfhmin | zfa));
  CHECK(extensions({.zfh = false, .zfa = false}) == (fd | c | zbb | zfhmin));
  CHECK(extensions({.zfh = false, .zfhmin = false}) == (fd | c | zbb | zfa));
}

TEST_CASE("a signal that no handler can take ends the program, with its first cause") {
  const auto ending = [](const std::string& how) { return perform("signals", {how}).outcome.message; };
  CHECK_HAS(ending("terminate"), "the program raised signal 15 (SIGTERM) at pc");
  CHECK(ending("again").starts_with("load from unmapped address 0x0 by"));
  CHECK_HAS(ending("again"), "a handler ran, and the program then raised signal 11 (SIGSEGV)");
  CHECK(ending("blocked").starts_with("load from unmapped address 0x0 by"));
  CHECK(ending("blocked").find("handler") == std::string::npos);
  CHECK_HAS(ending("no-stack"), "the stack has no room for the handler of signal 11");
  CHECK_HAS(ending("pause"), "the program's only thread would wait for ever at pc");
}

TEST_CASE("a handler gets its frame, and its return restores FP registers of any width, in RV32 too") {
  // The handler adds 4 to the saved pc, and spoils f1. The exit code is si_signo if f1 came back whole.
  const std::string text = R"(
    _start: addi sp, sp, -64; lla t0, handler; STORE t0, (sp); sw zero, 4 * WORDS(sp)
      li a0, 4; mv a1, sp; li a2, 0; li a3, 8; li a7, 134; ecall
      li t0, 3; fcvt.F.w f1, t0; fsqrt.F f1, f1; fmv.F f2, f1
      .word 0xc0001073
      feq.F a0, f1, f2; mul a0, a0, s1; li a7, 93; ecall
    handler: fcvt.F.w f1, zero; lw t0, PC(a2); addi t0, t0, 4; sw t0, PC(a2)
      lw t0, (a1); sw t0, PC + 9 * 4 * WORDS(a2); ret)";
  const auto with = [&](const std::map<std::string, std::string>& words) {
    std::string filled = text;
    for (const auto& [word, value] : words) {
      for (std::size_t at = 0; (at = filled.find(word)) != std::string::npos;) filled.replace(at, word.size(), value);
    }
    return filled;
  };
  CHECK(run_text("frame.s", with({{"STORE", "sw"}, {"WORDS", "1"}, {"PC", "160"}, {"F", "s"}}),
                 {.architecture = {.xlen = 32, .d = false}})
            .exit_code() == 4);
  CHECK(run_text("frame.s", with({{"STORE", "sd"}, {"WORDS", "2"}, {"PC", "176"}, {"F", "q"}}),
                 {.architecture = {.q = true}})
            .exit_code() == 4);
}

TEST_CASE("threads take turns, in the same order in every run") {
  const Run first = perform("threads", {"race"});
  CHECK(first.output.size() == 60);
  CHECK_HAS(first.output, "ab");
  CHECK_HAS(first.output, "ba");
  CHECK(std::ranges::equal(first.records, perform("threads", {"race"}).records, {}, &Record::pc, &Record::pc));
}

TEST_CASE("a robust lock tells its next owner that the last one died") {
  CHECK(perform("threads", {"locks"}).output == "Owner died; 0 Owner died\nOwner died; 0 Owner died\n");
}

TEST_CASE("a deadlock ends the program, and names what each thread waits for") {
  const std::string message = perform("threads", {"deadlock"}).outcome.message;
  CHECK(message.starts_with("deadlock: "));
  CHECK_HAS(message, "thread 1000 waits for the futex 0x");
  CHECK_HAS(message, "(mutex) at pc 0x");
}

TEST_CASE("a thread beyond the limit fails in the program, and so does another process") {
  const Run run = perform("threads", {"many"}, {.keeps_records = false});
  CHECK(run.output == "1024 threads, fork -1");
  CHECK_HAS(run.warnings.at(0), "another process");
}

TEST_CASE("with a frequency the clocks follow the cycles, and without one a program that reads them is warned") {
  const Run plain = perform("surroundings", {"clock"});
  CHECK(numbers_printed(plain).at(0) == cycles_each * numbers_printed(plain).at(1));
  CHECK_HAS(plain.warnings.at(0), "--frequency");
  CHECK_HAS(run_text("time.s", "rdtime a0\n").warnings.at(0), "--frequency");

  const Run timed = perform("surroundings", {"clock"}, {.options = {.frequency = 250'000'000}});
  const std::vector<std::uint64_t> spans = numbers_printed(timed);
  CHECK(spans.at(1) == 4 * spans.at(0));
  CHECK(spans.at(2) > spans.at(1));
  CHECK(spans.at(2) < spans.at(1) + spans.at(1) / 100);
  CHECK(timed.warnings.empty());
}

TEST_CASE("timers and timeouts work on a clock that follows the cycles") {
  for (const std::string name : {"signals", "threads"}) {
    CHECK(perform(name, {}, {.options = {.frequency = 3'000'000'000}, .keeps_records = false}).output ==
          perform(name, {}, {.keeps_records = false}).output);
  }
}

TEST_CASE("a frequency is read with its unit, and a variable with its value") {
  for (const char* text : {"1.5GHz", "1500 MHz", "1.5g", "1.5e9", "1_500_000kHz", "1500000000Hz"}) {
    CHECK_MESSAGE(parse_frequency(text) == 1'500'000'000, std::string(text));
  }
  for (const char* text : {"800", "GHz", "-1GHz", "0GHz", "nanGHz", "1e99", "1,5GHz", "2GHzs", "1Hz"}) {
    CHECK_THROWS_AS_MESSAGE(parse_frequency(text), InputError, std::string(text));
  }
  Words environment;
  for (const char* variable : {"A=1", "AB=", "A=2=3"}) set_variable(environment, variable);
  CHECK(environment == Words{"AB=", "A=2=3"});
  CHECK_THROWS_WITH(set_variable(environment, "HOME"), "--env takes NAME=VALUE, not 'HOME'");
}

}  // namespace fpusim::isa::test
