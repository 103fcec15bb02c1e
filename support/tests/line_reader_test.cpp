#include "support/line_reader.hpp"

#include <doctest/doctest.h>
#include <sys/stat.h>

#include <fstream>
#include <thread>

#include "support/process.hpp"
#include "support/random.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

namespace fpusim {
namespace {

using namespace std::string_literals;
using doctest::Contains;
using Lines = std::vector<std::string>;

Lines lines_in(LineReader reader) {
  Lines lines;
  for (std::string_view line; reader.next(line);) lines.emplace_back(line);
  return lines;
}

Lines lines_of(std::string_view bytes) {
  return lines_in(LineReader(TemporaryFolder().write("a.txt", bytes)));
}

std::string packed(const std::string& program, std::string_view bytes) {
  const TemporaryFolder folder;
  return run_process({program, "-c"}, {.capture = Capture::apart, .input = folder.write("plain", bytes)}).output;
}

// Several buffers' worth, so that lines straddle their ends.
std::pair<Lines, std::string> long_text() {
  Random random(1);
  Lines lines(6000);
  std::string text;
  for (std::string& line : lines) {
    for (int length = random.between(0, 150); length > 0; --length) line += static_cast<char>(random.between('a', 'z'));
    text += line + (random.one_in(2) ? "\n" : "\r\n");
  }
  return {lines, text};
}

TEST_CASE("lines are the same however they end and however they are encoded") {
  for (const std::string& bytes :
       {"aé\n\nb\n"s, "aé\n\nb"s, "aé\r\n\r\nb\r\n"s, "aé\r\rb\r"s, "aé\r\rb"s, "aé\r\r\n\r\r\nb\r\r\n"s,
        "\xef\xbb\xbf"
        "aé\n\nb\n"s,
        "\xff\xfe"
        "a\0\xe9\0\n\0\n\0b\0"s,
        "\xfe\xff\0a\0\xe9\0\n\0\n\0b"s, "\xff\xfe\0\0a\0\0\0\xe9\0\0\0\n\0\0\0\n\0\0\0b\0\0\0"s}) {
    CHECK_MESSAGE((lines_of(bytes) == Lines{"aé", "", "b"}), printable(bytes));
  }
  CHECK(lines_of("a\0b\0\n\0"s) == Lines{"ab"});
  CHECK(lines_of("\xff\xfe\x3d\xd8\x00\xde"s) == Lines{"\U0001F600"});
  CHECK(lines_of("").empty());
}

TEST_CASE("gzip and zstd are recognised by content, even several files joined") {
  const auto [lines, text] = long_text();
  CHECK(lines_of(text) == lines);
  for (const std::string program : {"gzip", "zstd"}) {
    CHECK(lines_of(packed(program, text)) == lines);
    CHECK(lines_of(packed(program, "a\nb") + packed(program, "c\n")) == Lines{"a", "bc"});
    CHECK(lines_of(packed(program,
                          "\xff\xfe"
                          "a\0"s)) == Lines{"a"});
  }
}

TEST_CASE("compressed data that is cut off gives what it has, and then an error") {
  const auto [lines, text] = long_text();
  for (const std::string program : {"gzip", "zstd"}) {
    const std::string whole = packed(program, text);
    LineReader reader(TemporaryFolder().write("a", whole.substr(0, whole.size() - 100)));
    const auto read_all = [&] {
      for (std::string_view line; reader.next(line);) continue;
    };
    CHECK_THROWS_AS(read_all(), TruncatedInput);
    CHECK(reader.line_number() > lines.size() / 2);

    std::string damaged = whole;
    damaged[damaged.size() / 2] ^= 1;
    CHECK_THROWS_AS(lines_of(damaged), InputError);
  }
}

TEST_CASE("a pipe that gives a byte at a time can be peeked at and read") {
  const TemporaryFolder folder;
  const auto path = folder.path() / "pipe";
  REQUIRE(mkfifo(path.c_str(), S_IRWXU) == 0);
  const std::string bytes = packed("gzip", "one\ntwo\nthr");
  const std::jthread writer([&] {
    std::ofstream pipe(path);
    for (const char byte : bytes) {
      pipe << byte << std::flush;
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
  });
  LineReader reader(path);
  CHECK(reader.peek(6) == "one\ntw");
  std::string_view line;
  CHECK((reader.next(line) && line == "one" && reader.next(line) && !reader.cut_off()));
  CHECK((reader.next(line) && line == "thr" && reader.cut_off() && reader.line_number() == 3));
  CHECK(!reader.next(line));
}

TEST_CASE("what cannot be read is an error that names the file and the cause") {
  const TemporaryFolder folder;
  CHECK_THROWS_WITH_AS(LineReader(folder.path() / "absent"), Contains("absent: cannot open: No such file"), InputError);
  CHECK_THROWS_WITH_AS(LineReader(folder.path()), Contains("Is a directory"), InputError);
  CHECK_THROWS_WITH_AS(lines_of("a\n" + std::string(1 << 20, 'b')), Contains("a.txt:2: the line is longer"),
                       InputError);
  CHECK_THROWS_WITH_AS(lines_in(LineReader(folder.write("b", "1234\n12345\n"), 4)), Contains("b:2: "), InputError);
  CHECK_THROWS_WITH_AS(lines_of("\xfd\x37zXZ..."), Contains("compressed with xz"), InputError);
  CHECK_THROWS_WITH_AS(lines_of("\xff\xfe\x00\xde"
                                "a\0"s),
                       Contains("UTF-16LE"), InputError);
  CHECK_THROWS_WITH_AS(read_text(folder.write("c", "a\nb\0\n"s)), Contains("c:2: there is a zero byte"), InputError);
}

}  // namespace
}  // namespace fpusim
