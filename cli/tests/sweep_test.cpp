#include <nlohmann/json.hpp>

#include "cli/tests/program.hpp"

namespace fpusim::cli {
namespace {

using Words = std::vector<std::string>;

Words operator+(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

constexpr const char* two_chains = "fmadd.d f0, f1, f2, f0\nfadd.d f3, f3, f1\n";
const Words small_sweep{"sweep",  "it's two.s",       "--iterations", "100",
                        "--vary", "fma.latency=1..6", "--vary",       "fpu.bypass=true,false"};

struct SweepFolder : Scratch {
  SweepFolder() { write("it's two.s", two_chains); }

  std::string csv_of(const Words& arguments, int status = 0) const {
    const ProcessResult result = fpusim(arguments + Words{"--csv", "-"});
    CHECK_MESSAGE(result.exit_code == status, result.errors);
    return result.output;
  }
  nlohmann::json points(const std::string& folder = "sweep") const {
    return nlohmann::json::parse(read(folder + "/sweep.json")).at("points");
  }
};

TEST_CASE("what follows -- goes to the program of a sweep, even if it names another") {
  const SweepFolder folder;
  folder.write("count.c", "int main(int count, char** words) { return count != 3 || words[2][0] != '7'; }\n");
  const ProcessResult result =
      folder.fpusim({"sweep", "count.c", "--vary", "fma.latency=2,3", "--", "it's two.s", "7"});
  CHECK_MESSAGE(result.exit_code == 0, result.errors);
  CHECK(folder.points().size() == 2);
}

TEST_CASE("each point of a sweep has the cycles that run gives, even if the program reads the cycle count") {
  const SweepFolder folder;
  folder.write("timed.s", "fdiv.d f0, f1, f2\nrdcycle a0\nandi a0, a0, 1\nbeqz a0, 1f\nfsqrt.d f1, f2\n1: nop\n");
  const std::string csv =
      folder.csv_of({"sweep", "it's two.s", "timed.s", "--iterations", "50", "--vary", "fma.latency=2,{f64=7}",
                     "--vary", "div.bits_per_cycle=1,2", "--vary", "fpu.extensions=[f,d],+q"});
  CHECK(csv.starts_with("program,fma.latency,div.bits_per_cycle,fpu.extensions,cycles,"));
  CHECK_HAS(csv, "timed.s,{f64=7},2,\"[f,d]\",");
  CHECK_HAS(csv, "timed.s,2,1,'+q,");
  REQUIRE(folder.points().size() == 16);
  for (const auto& point : folder.points()) {
    Words run{"run", point.at("program"), "--iterations", "50", "--json", "-"};
    for (const auto& setting : point.at("settings")) run = run + Words{"--set", setting};
    const auto alone = nlohmann::json::parse(folder.fpusim(run).output);
    CHECK(point.at("cycles") == alone.at("cycles"));
    CHECK(point.at("stalls") == alone.at("stalls"));
  }
}

TEST_CASE("a sweep file says what the options say") {
  const SweepFolder folder;
  folder.write("plan.toml",
               "\xef\xbb\xbfprograms = [\"it's two.s\"]\r\niterations = 100\r\n[vary]\r\nfma.latency = "
               "'1..6'\r\n\"fpu.bypass\" = [true, false]");
  CHECK(folder.csv_of({"sweep", "plan.toml", "--out", "a"}) == folder.csv_of(small_sweep));
}

TEST_CASE("a sweep varies keys whose values are words, and gives each point its host and its own counters") {
  const SweepFolder folder;
  folder.write("branchy.s", "beqz zero, 1f\nnop\n1: fdiv.d f0, f0, f1\n");
  folder.write("plan.toml", R"(programs = "branchy.s"
    iterations = 20
    vary.host.kind = ["simple", "in_order", "out_of_order"]
    vary.branch.predictor = "none,perfect")");
  const std::string csv =
      folder.csv_of({"sweep", "branchy.s", "--iterations", "20", "--vary", "host.kind=simple,in_order,out_of_order",
                     "--vary", "branch.predictor=none,perfect"});
  CHECK(csv == folder.csv_of({"sweep", "plan.toml", "--out", "a"}));
  CHECK_HAS(csv, ",stall_memory_order,host,branches,branch_mispredictions,branch_mispredictions_share,");
  CHECK_HAS(csv, ",simple,,,,");
  CHECK_HAS(csv, ",out_of_order,20,20,1.000000,500.000,");
  CHECK_HAS(folder.read("sweep/sweep.html"), "(simple, in_order and out_of_order hosts)");
  CHECK_HAS(folder.read("sweep/sweep.html"), "</span>commit or issue</span>");
  for (const auto& point : folder.points()) {
    Words run{"run", "branchy.s", "--iterations", "20", "--json", "-"};
    for (const auto& setting : point.at("settings")) run = run + Words{"--set", setting};
    const auto alone = nlohmann::json::parse(folder.fpusim(run).output);
    for (const char* key : {"host", "cycles", "stalls", "counters", "rates"}) CHECK(point.at(key) == alone.at(key));
  }
}

TEST_CASE("a sweep file's compiler flags may be one text, as --cflags is") {
  const SweepFolder folder;
  folder.write("sum.c", "int main(void) { return A + B - 3; }\n");
  folder.write("plan.toml", "programs = 'sum.c'\ncflags = '-DA=1 -DB=2'\n");
  CHECK_HAS(folder.csv_of({"sweep", "plan.toml"}), ",ok,");
}

TEST_CASE("a refused design and a failing program do not stop the rest") {
  const SweepFolder folder;
  folder.write("<b>=bad.s", "ld a0, 0(zero)\n");
  const std::string csv = folder.csv_of({"sweep", "<b>=bad.s", "it's two.s", "--vary", "fma.interval=1,7"}, 1);
  std::string statuses;
  for (const auto& point : folder.points()) statuses += point.at("status").get<std::string>() + ' ';
  CHECK(statuses == "failed refused ok refused ");
  CHECK_HAS(csv, "the program trapped");
  CHECK_HAS(folder.read("sweep/sweep.html"), "&#60;b&#62;=bad.s");
}

TEST_CASE("a sweep that is killed goes on from where it was, to the same table") {
  const SweepFolder folder;
  const Words sweep{"sweep",        "it's two.s",
                    "--iterations", "300000",
                    "--vary",       "fma.latency=1..16",
                    "--vary",       "host.load_latency=1..16",
                    "--jobs",       "1"};
  const char* kill_midway =
      R"("$@" & until ls sweep/points/*.json >/dev/null 2>&1; do sleep 0.01; done; kill -9 $!; wait)";
  folder.run(Words{"sh", "-c", kill_midway, "sh", FPUSIM_PROGRAM} + sweep);
  std::size_t kept = 0;
  for (const auto& file : std::filesystem::directory_iterator{folder.path() / "sweep/points"}) {
    kept += file.path().extension() == ".json";
  }
  REQUIRE((kept > 0 && kept < 256));
  const ProcessResult resumed = folder.fpusim(sweep + Words{"--csv", "-"});
  CHECK_HAS(resumed.errors, "Timed " + std::to_string(256 - kept) + " of " + std::to_string(256 - kept));
  CHECK(resumed.output == folder.csv_of(sweep + Words{"--out", "plain"}));
  CHECK_HAS(folder.fpusim(sweep).errors, "Nothing was left to time");
}

TEST_CASE("a changed program or a damaged point is timed again") {
  const SweepFolder folder;
  const std::string before = folder.csv_of(small_sweep);
  const std::filesystem::path point = *std::filesystem::directory_iterator(folder.path() / "sweep/points");
  const std::string deep = std::string(500'000, '[') + std::string(500'000, ']');
  for (const std::string& result : Words{"", "{}}", R"({"cycles": -3}})", deep + "}"}) {
    folder.write(point, R"({"result": )" + result);
    CHECK(folder.csv_of(small_sweep) == before);
  }
  folder.write("it's two.s", "fadd.d f3, f3, f1\n");
  CHECK(folder.csv_of(small_sweep) != before);
}

TEST_CASE("shards share a sweep out, with nothing left over") {
  const SweepFolder folder;
  for (const char* shard : {"1/5", "2/5", "3/5", "4/5", "5/5"}) {
    CHECK(folder.fpusim(small_sweep + Words{"--shard", shard}).succeeded());
  }
  CHECK_HAS(folder.fpusim(small_sweep).errors, "Nothing was left to time");
  CHECK(folder.read("sweep/sweep.csv") == folder.csv_of(small_sweep + Words{"--out", "plain"}));
}

TEST_CASE("a sweep, a random co-simulation and a verification run through Slurm") {
  const SweepFolder folder;
  const auto on_slurm = [](const Words& arguments) {
    return shell_command(Words{FPUSIM_PROGRAM} + arguments + Words{"--slurm", "--tasks", "2"});
  };
  const Words verify{"verify", FPUSIM_SOURCE_DIR "/examples/verify/mul.toml", "--count", "20000"};
  const std::string script = on_slurm(small_sweep + Words{"--sbatch=--parsable", "--sbatch=--array=1-2%1"}) + " & " +
                             on_slurm({"cosim", "--random", "5001", "--json", "cosim.json"}) + " & " +
                             on_slurm(verify + Words{"--json", "verify.json", "--sbatch=--quiet"}) + " & " +
                             on_slurm(small_sweep + Words{"--out", "no", "--sbatch=--partition=none"}) + "; wait";
  const ProcessResult result = folder.run({FPUSIM_SOURCE_DIR "/cli/tests/with_slurm", "sh", "-c", script});
  REQUIRE_MESSAGE(result.succeeded(), result.errors);
  INFO(result.errors);
  CHECK_HAS(folder.read("sweep/slurm/task-2.log"), "Timed 6 of 6");
  CHECK(folder.read("sweep/sweep.csv") == folder.csv_of(small_sweep + Words{"--out", "plain"}));
  CHECK_HAS(result.errors, "0 mismatches in 5,001 instructions");
  CHECK(nlohmann::json::parse(folder.read("cosim.json")).at("failed_tasks").empty());
  CHECK(nlohmann::json::parse(folder.read("verify.json")).at("checked") == 20000);
  CHECK_HAS(result.errors, "invalid partition");
}

TEST_CASE("a mistake in a sweep is refused before any work") {
  const SweepFolder folder;
  folder.write("key.toml", "iterations = 1e3\n\n[vary]\nfma.latancy = [1]\n");
  folder.write("top.toml", "program = 'a.s'\n");
  folder.write("list.toml", "[vary]\nfma.latency = 3\n");
  folder.write("absent.toml", "\nprograms = 'a.s'\n");
  folder.write("preset.toml", "config = 'qaud'\n");
  const std::vector<std::pair<Words, std::string>> cases{
      {{"key.toml"}, "key.toml:4: unknown key 'fma.latancy'; did you mean 'fma.latency'?"},
      {{"top.toml"}, "top.toml:1: program: unknown key; did you mean 'programs'?"},
      {{"list.toml"}, "list.toml:2: vary.fma.latency: expected a list"},
      {{"absent.toml"}, "absent.toml:2: programs: there is no file 'a.s'"},
      {{"preset.toml"}, "preset.toml:1: config: there is no preset or file 'qaud'; did you mean 'quad'?"},
      {{"none.s"}, "there is no file 'none.s'"},
      {{"--vary", "fma.latency=1,17"}, "--vary fma.latency=1,17: fma.latency must be from 1 to 16"},
      {{"--vary", "fma.latency=8..1"}, "a range goes up"},
      {{"--vary", "fma.latency=1,"}, "a value is missing"},
      {{"--vary", "fma.latency={f32=1"}, "brackets do not match"},
      {{"--vary", "fma.count=1", "--vary", "fma.count=2"}, "varied twice"},
      {{"--vary", "fma.latency.f64=2,3", "--vary", "fma.latency=4,5"}, "vary fma.latency first"},
      {{"--vary", "fma.interval=7,8"}, "no design of this sweep can be built"},
      {{"--vary", "cache.miss_penalty=1..9999", "--vary", "cache.size_kib=0..9999"}, "at most 100,000 points"},
      {{"--vary", "fma.latency=1..60000,1..60000"}, "at most 100,000 points"},
      {{"--csv", "/dev/full"}, "No space left"},
      {{"--shard", "3/2"}, "expected I/N"},
      {{"--csv", "nowhere/a.csv"}, "nowhere/a.csv"},
      {{"--csv", "it's two.s"}, "named twice"}};
  for (const auto& [arguments, cause] : cases) {
    const ProcessResult result = folder.fpusim(Words{"sweep", "it's two.s"} + arguments);
    CHECK(result.exit_code == 2);
    CHECK_HAS(result.errors, cause);
    CHECK(result.errors.find("Timed") == std::string::npos);
  }
}

}  // namespace
}  // namespace fpusim::cli
