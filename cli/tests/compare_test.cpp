// `fpusim compare`.
#include "cli/tests/desk.hpp"

namespace fpusim::cli {
namespace {

// With -ffast-math the divide leaves the loop.
constexpr const char* scaling_program = R"(double values[500];
__attribute__((noipa)) void scale(double by) {
  for (int i = 0; i < 500; ++i)
    values[i] = (values[i] + 1.1) / by;
}
int main(int count, char** words) { scale(count + 0.7); }
)";

std::int64_t total_of(const nlohmann::json& items, const char* key = nullptr) {
  std::int64_t sum = 0;
  for (const nlohmann::json& item : items) sum += (key != nullptr ? item[key] : item).get<std::int64_t>();
  return sum;
}

TEST_CASE("one command says why a build is slower than another: the cause, the function and the line") {
  const Desk desk;
  desk.write("scale.c", scaling_program);
  const ProcessResult result =
      desk.shell("fpusim compare scale.c --cflags -ffast-math --b-cflags -fno-fast-math --json out.json -- word");
  REQUIRE_MESSAGE(result.succeeded(), result.errors);
  CHECK_HAS(result.output, "mostly fp_dependency +");
  CHECK_HAS(result.output, "values[i] = (values[i] + 1.1) / by;");
  const auto difference = nlohmann::json::parse(desk.read("out.json"))["difference"];
  CHECK(difference["functions"][0]["name"] == "scale");
  CHECK(difference["lines"][0]["line"] == 4);

  const nlohmann::json a = desk.json("fpusim run scale.c --cflags -ffast-math --function scale");
  CHECK(difference["functions"][0]["a"]["instructions"] == a["instructions"]);
}

TEST_CASE("a difference is B less A, and adds up by cause, function and line, wherever the sources lie") {
  const Desk desk;
  desk.write("scale.c", scaling_program);
  const nlohmann::json comparison = desk.json(
      "mkdir other && cp scale.c other && fpusim run scale.c --hot-spots --json a.json && "
      "fpusim run other/scale.c --set div.bits_per_cycle=4 --hot-spots --json b.json && fpusim compare a.json b.json");
  const auto a = nlohmann::json::parse(desk.read("a.json"));
  const auto b = nlohmann::json::parse(desk.read("b.json"));
  const auto change = [&](const char* key) { return b[key].get<std::int64_t>() - a[key].get<std::int64_t>(); };
  const nlohmann::json& difference = comparison["difference"];
  CHECK(change("cycles") < 0);
  CHECK(difference["cycles"] == change("cycles"));
  CHECK(total_of(difference["stalls"]) + change("issue_cycles") == change("cycles"));
  CHECK(total_of(difference["functions"], "cycles") == change("cycles"));
  CHECK(total_of(difference["lines"], "cycles") + change("cycles_without_line") == change("cycles"));
  CHECK(difference["lines"].size() == a["lines"].size());
  CHECK(difference["design"] == nlohmann::json::parse(R"([{"key": "div.bits_per_cycle", "a": 2, "b": 4}])"));
  CHECK(comparison["notes"].empty());
  CHECK_HAS(desk.shell("fpusim compare a.json a.json").output, "B takes as many cycles as A");
  CHECK_HAS(desk.shell("sed -i s/1.1/1.2/ scale.c && fpusim compare a.json scale.c").output, "differs in 1 line");
}

TEST_CASE("runs without hot spots are compared by cause, and what is no run is refused by name") {
  const Desk desk;
  desk.write("list.s", "fadd.d f1, f1, f2\n");
  const nlohmann::json comparison = desk.json(
      "fpusim run list.s --iterations 11 --json a.json && "
      "fpusim compare a.json list.s --iterations 11 --b-set fma.latency=4");
  CHECK(comparison["difference"]["stalls"]["fp_dependency"] == -20);
  CHECK(comparison["difference"]["functions"].empty());
  CHECK_HAS(comparison["notes"][0].get<std::string>(), "A was run without --hot-spots");

  for (const char* text : {"[]", R"({"cycles": -1})", R"({"cycles": 1e30})", R"({"cycles": 5, "instructions": 1})",
                           R"({"cycles": 5, "instructions": 1, "stalls": {"fcsr": 6}})",
                           R"({"cycles": 5, "instructions": 1, "stalls": {}, "lines": [7], "functions": [7]})"}) {
    desk.write("bad.json", text);
    desk.check_refused("fpusim compare bad.json bad.json", "bad.json: not the JSON of `fpusim run`");
  }
  desk.check_refused("head -c 99 a.json > cut.json; fpusim compare a.json cut.json", "cut.json: not JSON");
  desk.check_refused("fpusim compare a.json gone.json", "gone.json");
  desk.check_refused("fpusim compare a.json", "name a second run");
  desk.check_refused("fpusim compare a.json a.json --b-set fma.latency=4", "no option can change");
  desk.check_refused("fpusim compare a.json a.json --html a.json", "a.json");
}

}  // namespace
}  // namespace fpusim::cli
