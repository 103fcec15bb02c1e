// Cycles by source line.
#include <fmt/core.h>

#include <fstream>

#include "cli/tests/desk.hpp"
#include "support/random.hpp"

namespace fpusim::cli {
namespace {

// The divide is inlined twice over, and the add on line 5 waits for it.
void write_inlined_program(const Scratch& scratch) {
  scratch.write("step.h", "static inline double step(double x, double y) {\n  return y / x;\n}\n");
  scratch.write("inlined.cpp", R"(#include "step.h"
namespace series {
static inline double twice(double x, double y) {
  const double quotient = step(x, y);
  return quotient + x;  // </script><img src=x>
}
__attribute__((noinline)) double sum(double x, double y, int count) {
  for (int i = 0; i < count; ++i)
    x = twice(x, y);
  return x;
}
}
int main(int count, char**) { return series::sum(1.1, 0.7, 3000 * count) < 0; }
)");
}

nlohmann::json line_of(const nlohmann::json& run, const std::string& file, int number) {
  for (const nlohmann::json& line : run["lines"]) {
    if (line["file"].get<std::string>().ends_with('/' + file) && line["line"] == number) return line;
  }
  FAIL("no line ", file, ":", number, " in ", run["lines"].dump());
  return {};
}

void check_lines_add_up(const nlohmann::json& run) {
  std::uint64_t sum = run["cycles_without_line"];
  std::uint64_t last = UINT64_MAX;
  for (const nlohmann::json& line : run["lines"]) {
    CHECK(line["cycles"] <= last);
    sum += last = line["cycles"];
  }
  CHECK(sum == run["cycles"]);
}

TEST_CASE("one command names the source line that loses most, with the calls that it was inlined at") {
  const Desk desk;
  write_inlined_program(desk);
  for (const std::string compiler : {"riscv64-linux-gnu-gcc", "clang", "clang-19"}) {
    INFO(compiler);
    const ProcessResult result = desk.shell(
        "fpusim run inlined.cpp --hot-spots --json run.json --cflags -fno-unroll-loops --compiler " + compiler);
    REQUIRE_MESSAGE(result.succeeded(), result.errors);
    CHECK_HAS(result.errors, "inlined.cpp:5 loses most");
    CHECK_HAS(result.errors, "series::sum(double, double, int)+0x");
    const auto run = nlohmann::json::parse(desk.read("run.json"));
    check_lines_add_up(run);
    CHECK(run["functions"][0]["name"] == "series::sum(double, double, int)");
    CHECK(run["lines"][0]["text"] == "return quotient + x;  // </script><img src=x>");
    const nlohmann::json divide = line_of(run, "step.h", 2);
    CHECK(divide["flop"] == 3000);
    CHECK(divide["function"] == "step");
    REQUIRE(divide["inlined_at"].size() == 2);
    CHECK(divide["inlined_at"][0]["line"] == 4);
    CHECK(divide["inlined_at"][0]["function"] == "twice");
    CHECK(divide["inlined_at"][1]["line"] == 9);
    CHECK(line_of(run, "inlined.cpp", 9)["inlined_cycles"] ==
          divide["cycles"].get<int>() + run["lines"][0]["cycles"].get<int>());
    CHECK(run["loops"][0]["line"] == 8);
  }
}

TEST_CASE("debug information changes no cycle, and the lines and loops are the same on every engine") {
  const Desk desk;
  const std::string run =
      "fpusim run --hot-spots --config cva6 --max-instructions 60000 " + (samples / "fft.c").string();
  const nlohmann::json usual = desk.json(run);
  const nlohmann::json bare = desk.json(run + " --cflags -g0");
  CHECK(usual["lines"].size() > 5);
  CHECK(bare["lines"].empty());
  CHECK(bare["functions"] == usual["functions"]);
  CHECK(bare["loops"][0]["bounds"]["issue"] == usual["loops"][0]["bounds"]["issue"]);
  CHECK(desk.json(run + " --no-translate") == usual);
  const std::string simple = run + " --config default";
  const nlohmann::json fast = desk.json(simple);
  const nlohmann::json systemc = desk.json(simple + " --engine systemc");
  for (const char* key : {"lines", "loops", "flop"}) CHECK(fast[key] == systemc[key]);
}

TEST_CASE("assembly has its own lines, and so has a program that is position-independent, and its library") {
  const Desk desk;
  desk.write("list.s", ".file \"other.c\"\nfdiv.d f1, f1, f2\n\nfadd.d f1, f1, f2\n");
  CHECK(line_of(desk.json("fpusim run list.s --iterations 9 --hot-spots"), "list.s", 4)["instructions"] == 9);

  desk.write("half.c", "double half(double x) {\n  return x * 0.3;\n}\n");
  desk.write("main.c", "double half(double);\nint main(int n) {\n  return half(n) + n > 9;\n}\n");
  REQUIRE(desk.shell("riscv64-linux-gnu-gcc -O2 -g -gz -shared -fPIC half.c -o libhalf.so && "
                     "riscv64-linux-gnu-gcc -O2 -gdwarf-4 -pie main.c -L. -lhalf -o main")
              .succeeded());
  const nlohmann::json run = desk.json("fpusim run main --allow-dir . --env LD_LIBRARY_PATH=$PWD --hot-spots");
  CHECK(line_of(run, "half.c", 2)["function"] == "half");
  CHECK(line_of(run, "main.c", 3)["flop"] == 1);
}

TEST_CASE("damaged or absent debug information falls back to symbols") {
  const Desk desk;
  write_inlined_program(desk);
  REQUIRE(desk.shell("riscv64-linux-gnu-gcc -O2 -g -static -nostdlib -Wl,-e,main,--no-relax inlined.cpp -o whole && "
                     "riscv64-linux-gnu-strip -g whole -o stripped")
              .succeeded());
  const std::string run = "fpusim run --hot-spots --max-instructions 9 ";
  const nlohmann::json whole = desk.json(run + "whole");
  CHECK_FALSE(whole["lines"].empty());
  CHECK_HAS(desk.shell(run + "stripped").errors, "No instruction has a source line");

  Random random(1);
  for (const std::string section :
       {".debug_info", ".debug_line", ".debug_abbrev", ".debug_rnglists", ".debug_line_str"}) {
    const std::string objcopy = "riscv64-linux-gnu-objcopy whole damaged ";
    REQUIRE(desk.shell(fmt::format("{}--dump-section {}=bytes", objcopy, section)).succeeded());
    std::ifstream file(desk.path() / "bytes", std::ios::binary);
    const std::string original(std::istreambuf_iterator<char>(file), {});
    for (int trial = 0; trial < 8; ++trial) {
      INFO(section, " ", trial);
      std::string bytes = trial == 0 ? original.substr(0, original.size() / 2) : original;
      for (int i = 0; i < trial * trial; ++i) {
        bytes[random.between(0, static_cast<int>(bytes.size()) - 1)] = static_cast<char>(random.between(0, 255));
      }
      desk.write("bytes", bytes);
      const nlohmann::json damaged =
          desk.json(fmt::format("{}--update-section {}=bytes && {}damaged", objcopy, section, run));
      CHECK(damaged["functions"] == whole["functions"]);
      check_lines_add_up(damaged);
    }
  }
}

TEST_CASE("of the files that debug information names, only regular files of source text are quoted") {
  const Desk desk;
  const std::vector<std::string> files{"fine.c", "notes.txt", "link.c", "binary.c", "pipe.c", "huge.c", "gone.c"};
  std::string program = "int main(void) {\n";
  for (const std::string& file : files) {
    program += "#line 1 \"" + file + "\"\n__asm__ volatile(\"nop\");\n";
  }
  desk.write("program.c", program + "}\n");
  desk.write("fine.c", "\xef\xbb\xbf\tquoted\x1b\r\n");
  desk.write("notes.txt", "private\n");
  desk.write("binary.c", std::string("private\n\0\0\1\n", 12));
  desk.write("huge.c", "private\n" + std::string(3 << 20, '\n'));
  const nlohmann::json run =
      desk.json("ln -s notes.txt link.c && mkfifo pipe.c && fpusim run program.c --hot-spots --html page.html");
  for (const std::string& file : files) CHECK(line_of(run, file, 1)["text"].is_null() == (file != "fine.c"));
  CHECK(line_of(run, "fine.c", 1)["text"] == "quoted\\x1b");
  CHECK(desk.read("page.html").find("private") == std::string::npos);
  desk.check_refused("fpusim run program.c --html fine.c", "fine.c");
  CHECK_HAS(desk.read("fine.c"), "quoted");
}

TEST_CASE("the annotated source and the page of a comparison follow mouse and keyboard, and show the JSON's figures") {
  const Scratch scratch;
  write_inlined_program(scratch);
  const ProcessResult made = scratch.shell(
      "fpusim run inlined.cpp --hot-spots --html run.html --json run.json && "
      "fpusim compare run.json inlined.cpp --b-set div.bits_per_cycle=4 "
      "--html comparison.html --json comparison.json");
  REQUIRE_MESSAGE(made.succeeded(), made.errors);
  const ProcessResult used = scratch.run({"python3", "-B", FPUSIM_SOURCE_DIR "/cli/tests/pages/source_page.py"});
  CHECK_MESSAGE(used.succeeded(), used.errors);
}

}  // namespace
}  // namespace fpusim::cli
