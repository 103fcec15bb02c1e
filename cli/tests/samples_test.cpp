#include "cli/tests/program.hpp"

namespace fpusim::cli {
namespace {

TEST_CASE("every sample passes co-simulation, and a program prints what it prints under QEMU") {
  const Scratch scratch;
  int programs = 0;
  for (const std::filesystem::path& sample : std::filesystem::directory_iterator(samples)) {
    INFO(sample.string());
    if (sample.extension() == ".s") {
      const ProcessResult list = scratch.fpusim({"cosim", sample, "--iterations", "100"});
      CHECK_MESSAGE(list.exit_code == 0, list.errors);
    } else if (sample.extension() == ".c") {
      REQUIRE(scratch.run({"riscv64-linux-gnu-gcc", "-O2", "-static", sample, "-o", "sample", "-lm"}).succeeded());
      const ProcessResult expected = scratch.run({"qemu-riscv64", "./sample"});
      REQUIRE(!expected.output.empty());
      const ProcessResult got = scratch.fpusim({"cosim", sample});
      CHECK_MESSAGE(got.exit_code == 0, got.errors);
      CHECK_HAS(got.errors, " 0 mismatches");
      CHECK(got.output == expected.output);
      ++programs;
    }
  }
  CHECK(programs >= 5);
}

}  // namespace
}  // namespace fpusim::cli
