// What comes before the TOML and JSON libraries.
#include <doctest/doctest.h>

#include "support/error.hpp"
#include "support/json.hpp"
#include "support/temporary_folder.hpp"
#include "support/toml.hpp"

namespace fpusim {
namespace {

std::string repeated(std::string_view text, int count) {
  std::string whole;
  for (int i = 0; i < count; ++i) whole += text;
  return whole;
}

TEST_CASE("TOML that is nested too deeply is refused with its line, whatever strings come before") {
  const std::string key = repeated("a.", 30'000) + "a";
  for (const std::string& line :
       {key + " = 1", "[" + key + "]", repeated("'='.", 100) + "a = 1", "a = " + repeated("[", 100),
        R"(a = { b = "\"#", )" + key + " = 1 }", R"(a = { b = '\', c = """x"""", d = "", )" + key + " = 1 }"}) {
    CHECK_THROWS_WITH_AS(parse_toml("# it's\n" + line, "a.toml"),
                         "a.toml:2: keys and values can be nested at most 16 deep", InputError);
  }
}

TEST_CASE("a TOML comment may hold any bytes, and a string any marks") {
  const std::string marks = repeated("../[#", 50);
  const toml::table table = parse_toml("# caf\xe9 " + marks + "\na = '" + marks + "' # \"\nb = '''\n#'\n'''", "a.toml");
  CHECK(table["a"].value_or(std::string{}) == marks);
  CHECK(table["b"].value_or(std::string{}) == "#'\n");
  CHECK_THROWS_WITH(parse_toml("a = 'caf\xe9'", "a.toml"), doctest::Contains("save the file as UTF-8"));
  CHECK_THROWS_WITH(parse_toml(R"(a = "rtl\mul.v")", "a.toml"), doctest::Contains("write a path with /"));
}

TEST_CASE("a count in TOML may have an exponent, but no fraction, and is not a truth value") {
  const auto count = [](const std::string& text) {
    const std::string file = "a.toml";
    return Entry(*parse_toml("a = " + text, file).get("a"), "a", file).count(1);
  };
  CHECK(count("2.5e6") == 2'500'000);
  for (const char* bad : {"true", "1.5", "0", "1e30", "nan"}) {
    CHECK_THROWS_WITH(count(bad), "a.toml:1: a: expected a whole number, at least 1");
  }
}

TEST_CASE("saved JSON that is too deep or too wide is refused, but its strings may hold anything") {
  const TemporaryFolder folder;
  const std::string fair = R"({"a\"": ")" + repeated("[:", 300) + "\"}\n";
  CHECK(Json::read(folder.write("a", fair))["a\""].text() == repeated("[:", 300));
  for (const std::string& bad : {repeated("[", 17), "{" + repeated(R"("a": {},)", 257)}) {
    CHECK_THROWS_WITH_AS(Json::read(folder.write("a", "\n" + bad)), doctest::Contains("a:2: a result is nested"),
                         InputError);
  }
}

TEST_CASE("damaged JSON is refused with its file and line, or else read as null") {
  const TemporaryFolder folder;
  const auto file = folder.write("a", "{\n\"a\": tru");
  CHECK_THROWS_WITH_AS(Json::read(file), doctest::Contains("a: not JSON: parse error at line"), InputError);
  CHECK(Json::read_or_null(file).is_null());
  CHECK(Json::read_or_null(folder.path() / "absent").is_null());
}

TEST_CASE("JSON reads back as it was written, and only a whole number from 0 up is a count") {
  const TemporaryFolder folder;
  const Json written{{"z", Json::array().push(0).push(~std::uint64_t{0}).push(-1).push(2.0)}, {"a", true}};
  const Json json = Json::read(folder.write("a", json_document(written)));
  CHECK(json.keys() == std::vector<std::string>{"schema", "z", "a"});
  CHECK(json["a"].flag());
  const std::vector<Json> items = json["z"].items();
  REQUIRE(items.size() == 4);
  CHECK(items[0].kind() == Json::Kind::count);
  CHECK(items[1].count() == ~std::uint64_t{0});
  CHECK(items[2].kind() == Json::Kind::other_number);
  CHECK(items[3].kind() == Json::Kind::other_number);
}

}  // namespace
}  // namespace fpusim
