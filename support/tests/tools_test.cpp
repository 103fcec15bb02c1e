#include <doctest/doctest.h>

#include <fstream>
#include <set>

#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/random.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

namespace fpusim {
namespace {

namespace fs = std::filesystem;
using doctest::Contains;
using Words = std::vector<std::string>;

TEST_CASE("a suggestion is made only for a near miss") {
  const Words keys{"fma.latency", "fma.count", "add.latency"};
  CHECK(did_you_mean("fma.latnecy", keys) == "; did you mean 'fma.latency'?");
  CHECK(did_you_mean("FMA.COUNT", keys) == "; did you mean 'fma.count'?");
  CHECK(did_you_mean("bypass", keys).empty());
}

TEST_CASE("numbers and users' text are made fit for a message") {
  CHECK(with_separators(999) == "999");
  CHECK(with_separators(1'002'030) == "1,002,030");
  CHECK(printable("a\x1b[m") == "a\\x1b[m");
  CHECK(printable("aéb", 2) == "a...");
  CHECK(printable("caf\xe9 \xc0\x80 \U0001F600") == "caf\\xe9 \\xc0\\x80 \U0001F600");
  CHECK(escape_markup("é<\xff'") == "é&#60;\\xff&#39;");
  CHECK(counted(1, "mismatch", "es") == "1 mismatch");
  CHECK(counted(2048, "cycle") == "2,048 cycles");
  CHECK(trim(" \ta b\r\n") == "a b");
}

TEST_CASE("words reach a program unchanged, directly or through a quoted command") {
  const Words command{"printf", "%s|", "a b", "it's", "", "$HOME", "*", "~", "`x`;\n", "k=1"};
  const std::string expected = "a b|it's||$HOME|*|~|`x`;\n|k=1|";
  CHECK(run_process(command).output == expected);
  CHECK(run_process({"sh", "-c", shell_command(command)}).output == expected);
  CHECK(shell_quote("fma.latency=3") == "fma.latency=3");
}

TEST_CASE("a process gets its folder, input and environment, and its output comes line by line") {
  const TemporaryFolder folder;
  Words lines;
  const ProcessResult result = run_process({"sh", "-c", "cat; ls; printf $HOME >&2; exit 3"},
                                           {.folder = folder.path(),
                                            .input = folder.write("in", "text\n"),
                                            .environment = {"HOME=elsewhere"},
                                            .on_line = [&](std::string_view line) { lines.emplace_back(line); }});
  CHECK(lines == Words{"text", "in", "elsewhere"});
  CHECK(result.ending() == "exited with status 3");
}

TEST_CASE("a process that fills one pipe while the other is open does not hang") {
  const ProcessResult result =
      run_process({"sh", "-c", "head -c 300000 /dev/zero >&2; echo done"}, {.capture = Capture::apart});
  CHECK(result.errors.size() == 300'000);
  CHECK(result.output == "done\n");
}

TEST_CASE("a missing program names its package, and one that a signal ends has not succeeded") {
  CHECK_THROWS_WITH_AS(run_process({"no-such-tool"}, {.package = "tools"}),
                       Contains("'no-such-tool'; install it (Debian package tools)"), InputError);
  const ProcessResult result = run_process({"sh", "-c", "kill -TERM $$"});
  CHECK(!result.succeeded());
  CHECK(result.ending().starts_with("was ended by signal 15"));
}

TEST_CASE("an output file replaces the old one only on commit, keeps its links and mode, and leaves no litter") {
  const TemporaryFolder folder;
  const fs::path path = folder.write("report", "old\n");
  fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("report", folder.path() / "link");
  OutputFile(path).write(std::string(1 << 20, 'x'));
  CHECK(read_text(path) == "old\n");

  OutputFile file(folder.path() / "link");
  file.write("new\n");
  file.commit();
  CHECK(read_text(path) == "new\n");
  CHECK(fs::status(path).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 2);
}

TEST_CASE("what another writer puts at an output's working path is committed") {
  const TemporaryFolder folder;
  OutputFile file(folder.path() / "wave");
  std::ofstream(file.working_path()) << "text\n";
  CHECK(!fs::exists(folder.path() / "wave"));
  file.commit();
  CHECK(read_text(folder.path() / "wave") == "text\n");
}

TEST_CASE("an output that cannot be written is refused when it is opened") {
  const TemporaryFolder folder;
  CHECK_THROWS_WITH_AS(OutputFile(folder.path() / "no" / "a"), Contains("its folder does not exist"), InputError);
  CHECK_THROWS_WITH_AS(OutputFile(folder.path()), Contains("Is a directory"), InputError);
  CHECK_THROWS_WITH_AS(check_writable("/dev/full"), Contains("No space left"), InputError);
}

TEST_CASE("a temporary folder goes with all it holds") {
  const fs::path file = TemporaryFolder().write("a", "b");
  CHECK(!fs::exists(file.parent_path()));
}

TEST_CASE("random numbers are SplitMix64's, and a range includes both its ends") {
  Random random(0);
  CHECK(random.next() == 0xe220a8397b1dcdaf);
  std::set<int> seen;
  for (int i = 0; i < 100; ++i) seen.insert(random.between(-2, 1));
  CHECK(seen == std::set{-2, -1, 0, 1});
}

}  // namespace
}  // namespace fpusim
