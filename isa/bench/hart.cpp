// The hart alone, with its translator but no timing, beside qemu-riscv64 on the same static ELF.
//
//   build/bench/hart PROGRAM [ARGUMENT...]
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>

#include <cstdio>

#include "isa/program.hpp"
#include "support/descriptor.hpp"
#include "support/error.hpp"
#include "support/process.hpp"

namespace {

using namespace fpusim;

double cpu_seconds(int who) {
  rusage usage{};
  getrusage(who, &usage);
  const auto seconds = [](timeval time) { return static_cast<double>(time.tv_sec * 1'000'000 + time.tv_usec) / 1e6; };
  return seconds(usage.ru_utime) + seconds(usage.ru_stime);
}

void measure(const std::vector<std::string>& words) {
  const Descriptor sink(open("/dev/null", O_RDWR));
  const auto program = isa::open_program(
      words.front(), {}, {.arguments = {words.begin() + 1, words.end()}, .streams = {sink.number(), sink.number()}});
  const double start = cpu_seconds(RUSAGE_SELF);
  program->translate({});
  double instructions = 0;
  for (isa::Batch batch = program->next(0); !batch.ends_run(); batch = program->next(0)) {
    instructions += static_cast<double>(batch.records.size() + batch.walk.instructions);
  }
  const double ours = cpu_seconds(RUSAGE_SELF) - start;
  const isa::Outcome& outcome = program->outcome();
  if (outcome.state != isa::Outcome::State::exited) throw InputError(outcome.message);

  std::vector<std::string> command{"qemu-riscv64"};
  command.insert(command.end(), words.begin(), words.end());
  const double before = cpu_seconds(RUSAGE_CHILDREN);
  const ProcessResult qemu = run_process(command, {.package = "qemu-user"});
  const double theirs = cpu_seconds(RUSAGE_CHILDREN) - before;
  if (qemu.exit_code != outcome.exit_code) throw InputError("qemu-riscv64 " + qemu.ending());
  fmt::print("{:.0f} instructions: hart {:.2f} ns each, qemu-riscv64 {:.2f} ns, ratio {:.2f}\n", instructions,
             1e9 * ours / instructions, 1e9 * theirs / instructions, ours / theirs);
}

}  // namespace

int main(int count, char** words) {
  try {
    if (count < 2) throw InputError("usage: hart PROGRAM [ARGUMENT...]");
    measure({words + 1, words + count});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
