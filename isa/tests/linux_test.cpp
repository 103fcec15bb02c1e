#include "isa/hart/memory.hpp"
#include "isa/system/call_numbers.hpp"
#include "isa/system/kernel.hpp"
#include "isa/tests/harness.hpp"
#include "support/random.hpp"

namespace fpusim::isa::test {
namespace {

Run act(const Words& arguments, const std::vector<fs::path>& allowed = {}, std::uint64_t seed = 1) {
  static const TemporaryFolder folder;
  static const fs::path elf = build_elf(folder, test_program("actions.c"));
  return run_file(elf, {.options = {.arguments = arguments, .allowed_folders = allowed, .seed = seed}});
}

// A folder that is allowed, with links that lead out of it, beside one that is not.
struct Folders {
  TemporaryFolder root;
  fs::path inside = root.path() / "data";
  fs::path outside = root.path() / "data2";

  Folders() {
    fs::create_directories(inside / "sub");
    fs::create_directory(outside);
    root.write("data/file", "inside");
    root.write("data2/secret", "outside");
    fs::create_symlink("../file", inside / "sub/near");
    fs::create_symlink(outside / "secret", inside / "far");
    fs::create_symlink("../data2", inside / "folder");
    fs::create_symlink(outside / "new", inside / "dangling");
    fs::create_symlink("loop", inside / "loop");
  }

  std::string attempt(const std::string& action, const std::string& path, const std::string& second = "") const {
    return act({action, (inside / path).string(), (inside / second).string()}, {inside}).output;
  }
};

// Where each of a run of random calls leaves the hart: its pc and a0. The arguments are likely ones, in any order.
std::vector<std::uint64_t> make_random_calls(std::uint64_t seed) {
  using enum sys::Number;
  constexpr std::array calls{
      clone,    clone3,          futex,        futex,         exit,           sched_yield, nanosleep,
      ppoll,    set_robust_list, rt_sigaction, rt_sigreturn,  rt_sigprocmask, sigaltstack, tgkill,
      kill,     rt_sigtimedwait, setitimer,    rt_sigsuspend, riscv_hwprobe,  mremap,      mmap,
      mprotect, rt_sigqueueinfo};
  constexpr std::array<std::uint64_t, 16> values{0,    0,    1,      3,      6,      8,        8,          10,
                                                 1000, 1001, 0x2000, 0x2040, 0x4000, 0x3d0f00, ~0UL << 12, ~0UL};
  Random random(seed);
  const auto value = [&] { return values[random.below(values.size())]; };
  const Symbols symbols;
  const auto hart = std::make_unique<Hart>(Architecture{.xlen = seed % 2 == 0 ? 32 : 64, .q = seed % 3 == 0}, symbols);
  Kernel kernel(*hart, {});
  Core& core = hart->core();
  core.memory.map(0x1000, 0x8000, readable | writable);
  core.registers[abi::sp] = 0x8000;
  std::vector<std::uint64_t> trail;
  for (int step = 0; step < 200; ++step) {
    const std::uint64_t word = value();
    core.memory.write(0x2000 + 8 * random.below(16), &word, sizeof word);
    core.registers[abi::a7] = calls[random.below(calls.size())];
    for (int i = 0; i < 6; ++i) core.registers[abi::a0 + i] = core.to_xlen(value());
    if (random.one_in(2) && core.registers[abi::a7] == clone) core.registers[abi::a0] = 0x3d0f00;
    Outcome outcome = kernel.system_call();
    if (outcome.state == Outcome::State::running) outcome = kernel.interrupt();
    trail.insert(trail.end(), {core.pc, core.registers[abi::a0]});
    if (outcome.state == Outcome::State::trapped) REQUIRE_FALSE(outcome.message.empty());
    if (outcome.state != Outcome::State::running) break;
  }
  return trail;
}

}  // namespace

TEST_CASE("any calls on threads, signals and memory get an answer, and the same one in every run") {
  std::size_t calls = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const std::vector<std::uint64_t> trail = make_random_calls(seed);
    REQUIRE(trail == make_random_calls(seed));
    calls += trail.size() / 2;
  }
  CHECK(calls > 10'000);
}

TEST_CASE("a program that uses libm, fenv.h, long double, input and files prints what it does under QEMU") {
  const TemporaryFolder folder;
  const TemporaryFolder scratch;
  const std::string input = "0.1 1e22 -3.5 171.7 0x1p-1070 inf nan 0 2.5";
  const Words arguments{scratch.path().string(), "two words", "", "é"};
  Words command{"qemu-riscv64", build_elf(folder, test_program("library.c")).string()};
  command.insert(command.end(), arguments.begin(), arguments.end());
  const ProcessResult qemu = run_process(command, {.input = folder.write("input", input)});
  REQUIRE(qemu.exit_code == 3);

  const Run run =
      run_file(test_program("library.c"), {.options = {.arguments = arguments, .allowed_folders = {scratch.path()}},
                                           .input = input,
                                           .keeps_records = false});
  CHECK(run.output == qemu.output);
  CHECK(run.exit_code() == 3);
  CHECK(run.warnings.empty());
}

TEST_CASE("the clock and the random source are the same in every run, and only the seed changes them") {
  const Run first = act({"observe"});
  CHECK(first.output.starts_with("100.0000"));
  CHECK(first.output == act({"observe"}).output);
  CHECK(first.output != act({"observe"}, {}, 2).output);
}

TEST_CASE("a wild address ends the program with its pc and symbol") {
  const Run load = act({"load"});
  CHECK(load.outcome.state == Outcome::State::trapped);
  CHECK_HAS(load.outcome.message, "load from unmapped address 0x2 by 'lw ");
  CHECK_HAS(load.outcome.message, "(main+0x");
  CHECK(load.records.back().trapped);
  CHECK(load.records.back().instruction.kind == Kind::system);
  CHECK(load.records.back().instruction.rd == 0);
  CHECK_HAS(act({"store"}).outcome.message, "store to read-only address");
  CHECK_HAS(act({"call"}).outcome.message, "no executable memory at pc 0x10; ra is 0x");
  CHECK_HAS(act({"abort"}).outcome.message, "the program aborted at pc");
}

TEST_CASE("an allocation beyond the limit fails in the program") {
  CHECK(act({"allocate"}).output == "Cannot allocate memory");
}

TEST_CASE("a new mapping takes the highest gap that fits, whatever was unmapped before") {
  constexpr std::uint64_t pages = 200;
  const auto memory = std::make_unique<Memory>();
  Random random(1);
  for (int step = 0; step < 2000; ++step) {
    const std::uint64_t size = (1 + random.below(3)) * page_size;
    const std::uint64_t freed = random.below(pages) * page_size;
    if (random.one_in(2)) memory->unmap(freed, freed + 2 * size);
    std::uint64_t highest = pages * page_size - size;
    while (highest > 0 && !memory->is_free(highest, highest + size)) highest -= page_size;
    REQUIRE(memory->find_free(size, pages * page_size).value_or(0) == highest);
    if (highest > 0) REQUIRE(memory->map(highest, highest + size, readable));
  }
}

TEST_CASE_FIXTURE(Folders, "no file opens unless a folder is allowed, and the user is told") {
  const Run run = act({"read", (inside / "file").string()});
  CHECK(run.output == "Permission denied");
  REQUIRE(run.warnings.size() == 1);
  CHECK_HAS(run.warnings[0], "--allow-dir");
}

TEST_CASE_FIXTURE(Folders, "paths that stay in an allowed folder work") {
  for (const char* path : {"file", "sub/../file", "sub/near", "./sub//near", "../data/file", ".", "sub/"}) {
    CHECK_MESSAGE(attempt("read", path) == "done", std::string(path));
  }
  CHECK(act({"read", fs::relative(inside / "file").string()}, {inside / "sub/.."}).output == "done");
  CHECK(attempt("read", "missing") == "No such file or directory");
  CHECK(attempt("read", "missing/file") == "No such file or directory");
  CHECK(attempt("write", "sub/new") == "done");
  CHECK(fs::exists(inside / "sub/new"));
}

TEST_CASE_FIXTURE(Folders, "neither .. nor a link leads out of an allowed folder") {
  for (const char* path : {"../data2/secret", "sub/../../data2/secret", "far", "folder/secret", "folder/new",
                           "folder/missing/new", "..", "folder/.."}) {
    for (const char* action : {"read", "write", "access"}) {
      CHECK_MESSAGE(attempt(action, path) == "Permission denied", std::string(action), " ", std::string(path));
    }
  }
  CHECK(attempt("write", "dangling") != "done");
  CHECK(attempt("read", "loop") != "done");
  CHECK(attempt("remove", "folder/secret") == "Permission denied");
  CHECK(attempt("rename", "file", "folder/secret") == "Permission denied");
  CHECK(attempt("rename", "folder/secret", "stolen") == "Permission denied");
  CHECK(attempt("rename", ".", "sub/self") == "Permission denied");
  CHECK(attempt("link", "../data2", "made") == "Function not implemented");
  CHECK(attempt("remove", "far") == "done");
  CHECK(contents(outside / "secret") == "outside");
  CHECK_FALSE(fs::exists(outside / "new"));
}

TEST_CASE("a program prints only at the start of a batch") {
  const TemporaryFolder folder;
  const fs::path source =
      folder.write("print.s", "_start: li a0, 1\nlla a1, _start\nli a2, 1\nli a7, 64\necall\nli a7, 93\necall\n");
  const fs::path printed = folder.write("output", "");
  const Descriptor output(open(printed.c_str(), O_WRONLY));
  const auto program = open_program(source, {}, {.streams = {.output = output.number()}});
  CHECK(program->next(0).records.size() == 5);
  CHECK(contents(printed).empty());
  program->next(0);
  CHECK(contents(printed).size() == 1);
}

TEST_CASE("output that a full disk would lose is an error") {
  const TemporaryFolder folder;
  const Descriptor full(open("/dev/full", O_WRONLY));
  const fs::path source = folder.write("print.s", "li a0, 1\nli a2, 1\nli a7, 64\necall\n");
  const auto program = open_program(source, {}, {.streams = {.output = full.number()}});
  program->next(0);
  CHECK_THROWS_WITH_AS(program->next(0), "cannot write the program's output: No space left on device", InputError);
}

}  // namespace fpusim::isa::test
