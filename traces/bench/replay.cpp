// Replaying and checking a commit log, and writing one, beside Spike writing the same log. Nothing is timed in cycles.
//
//   FPUSIM_SPIKE=path/to/spike build/bench/replay
#include "traces/replay/replay.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <cstdio>

#include "traces/formats/commit_log_writer.hpp"
#include "traces/replay/input.hpp"
#include "traces/tests/bare_metal.hpp"

namespace {

using namespace fpusim;

// User and system time, ours and that of the programs we ran.
template <class Work>
double cpu_seconds_of(Work work) {
  const auto so_far = [] {
    double microseconds = 0;
    for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
      rusage usage{};
      getrusage(who, &usage);
      for (const timeval time : {usage.ru_utime, usage.ru_stime}) {
        microseconds += double(time.tv_sec * 1'000'000 + time.tv_usec);
      }
    }
    return microseconds / 1e6;
  };
  const double start = so_far();
  work();
  return so_far() - start;
}

double length_of(isa::Source& source) {
  std::uint64_t instructions = 0;
  while (const std::size_t count = source.next(0).records.size()) instructions += count;
  return static_cast<double>(instructions);
}

void measure() {
  const TemporaryFolder folder;
  const std::string elf = traces::build_bare_metal(folder, 64, 64, 10);
  std::string log;
  const double spike = cpu_seconds_of([&] { log = traces::spike_log_of(elf, 64, {"--log-commits"}); });

  const auto replay = traces::open_input(log, {});
  double lines = 0;
  const double replaying = cpu_seconds_of([&] { lines = length_of(*replay); });
  const traces::Findings& findings = traces::as_replay(*replay)->findings();
  if (findings.checked == 0 || findings.mismatches != 0) throw InputError("Spike's log did not replay cleanly");

  const auto program = traces::open_input(elf, {});
  OutputFile file(folder.path() / "ours.log");
  traces::CommitLogWriter writer(*program, program->architecture(), file);
  const double writing = cpu_seconds_of([&] { length_of(writer); });

  fmt::print("{:.0f} lines, {} of them checked\n", lines, findings.checked);
  for (const auto& [name, seconds] : {std::pair{"Spike writes", spike}, {"replay", replaying}, {"we write", writing}}) {
    fmt::print("{:<13}{:6.2f} M lines/s {:6.1f} times Spike\n", name, lines / seconds / 1e6, spike / seconds);
  }
}

}  // namespace

int main() try { measure(); } catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
