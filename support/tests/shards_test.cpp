#include "support/shards.hpp"

#include <doctest/doctest.h>

#include <cstdlib>

#include "support/error.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

namespace fpusim {
namespace {

// Puts first on the PATH an sbatch that notes its arguments, and then does as it is told.
class StandInSbatch {
 public:
  explicit StandInSbatch(const std::string& script) {
    permissions(folder_.write("sbatch", "#!/bin/sh\ncd \"${0%/*}\"\necho \"$@\" >arguments\n" + script),
                std::filesystem::perms::owner_all);
    setenv("PATH", (folder_.path().string() + ":" + path_).c_str(), 1);
  }
  StandInSbatch(const StandInSbatch&) = delete;
  StandInSbatch& operator=(const StandInSbatch&) = delete;
  ~StandInSbatch() { setenv("PATH", path_.c_str(), 1); }

  // Each task's fourth argument is its JSON file.
  std::vector<std::string> run(const std::vector<std::string>& options) const {
    return JobArray{
        {"sh", "-c", R"([ "$2" = 3/4 ] && echo no disk || touch "$4")", "task"}, 4, folder_.path() / "5%a", options}
        .run();
  }
  bool was_given(std::string_view part) const {
    return read_text(folder_.path() / "arguments").find(part) != std::string::npos;
  }

 private:
  TemporaryFolder folder_;
  std::string path_ = std::getenv("PATH");
};

}  // namespace

TEST_CASE("a job array is judged by its tasks and not by what sbatch prints, and each bad end is told") {
  const StandInSbatch sbatch(R"(for task in 1 2 3; do SLURM_ARRAY_TASK_ID=$task sh 5%a/job.sh; done
echo 'slurmstepd-n1: error: *** JOB 7 ON n1 CANCELLED DUE TO TIME LIMIT ***' >>5%a/task-2.log
exit 1
)");
  CHECK(sbatch.run({"--quiet"}) == std::vector<std::string>{"task 2: *** JOB 7 ON n1 CANCELLED DUE TO TIME LIMIT ***",
                                                            "task 3: no disk", "task 4: it did not start"});
  CHECK(sbatch.was_given("/5%%a/task-%a.log --quiet"));
}

TEST_CASE("a job array keeps the user's throttle, however it is spelled") {
  const StandInSbatch sbatch("touch 5%a/task-1.log\n");
  const std::vector<std::vector<std::string>> spellings{{"--array=1-99%2"}, {"--array=%2"},     {"-a1-4%2"},
                                                        {"-a", "1-4%2"},    {"--arr", "0-3%2"}, {"--array 1-4%2"}};
  for (std::vector<std::string> options : spellings) {
    options.emplace_back("--account=a%3");
    sbatch.run(options);
    CHECK(sbatch.was_given("log --account=a%3 --wait --array=1-4%2 "));
  }
  CHECK_THROWS_WITH(sbatch.run({"--array=1-4%few"}), doctest::Contains("how many tasks may run at once"));
}

TEST_CASE("a job array of which no task ran is refused, in sbatch's words") {
  const StandInSbatch sbatch("echo Job 7 to start at noon\n");
  CHECK_THROWS_WITH(sbatch.run({"--test-only"}), doctest::Contains("Job 7 to start at noon"));
}

TEST_CASE("a merge reads shards in order, passes over no lost one in silence, and names the file at fault") {
  const TemporaryFolder folder;
  const std::vector<std::string> files{folder.write("a", "5"), folder.write("b", "{"), folder.path() / "absent",
                                       folder.write("d", "7")};
  std::string seen;
  const auto add = [&](std::uint64_t at, const Json& result) {
    seen += std::to_string(at) + "=" + result.compact() + " ";
  };
  merge_shard_files(files, add, [&](std::uint64_t at) { seen += std::to_string(at) + " lost "; });
  CHECK(seen == "1=5 2 lost 3 lost 4=7 ");
  CHECK_THROWS_WITH(merge_shard_files(files, add), doctest::Contains("/b: not JSON"));
  CHECK_THROWS_WITH(merge_shard_files(files, [](auto, const Json&) { throw InputError("of another run"); }),
                    doctest::Contains("/a: of another run"));
}

}  // namespace fpusim
