// The Arm profile against qemu-aarch64.
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

#include "cmake/test_needs.hpp"
#include "ieee754/tests/arm/instructions.h"
#include "ieee754/tests/tally.hpp"

namespace fpusim::ieee754::test {
namespace {

// The build leaves these empty without clang, lld or QEMU.
std::string qemu = FPUSIM_QEMU_AARCH64;
std::string guest = FPUSIM_ARM_GUEST;

std::vector<ArmCase> run_guest(std::vector<ArmCase> cases) {
  std::FILE* in = std::tmpfile();
  std::FILE* out = std::tmpfile();
  REQUIRE((in != nullptr && out != nullptr));
  std::fwrite(cases.data(), sizeof(ArmCase), cases.size(), in);
  std::rewind(in);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(in), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(out), STDOUT_FILENO);
  const std::array<char*, 3> arguments{qemu.data(), guest.data(), nullptr};
  pid_t child = 0;
  int status = 0;
  REQUIRE(posix_spawn(&child, qemu.c_str(), &actions, nullptr, arguments.data(), environ) == 0);
  waitpid(child, &status, 0);
  posix_spawn_file_actions_destroy(&actions);
  std::rewind(out);
  REQUIRE(std::fread(cases.data(), sizeof(ArmCase), cases.size(), out) == cases.size());
  std::fclose(in);
  std::fclose(out);
  return cases;
}

// FPCR's fields.
constexpr int default_nan_bit = 25;
constexpr int flush_bit = 24;
constexpr int mode_position = 22;
constexpr int flush_half_bit = 19;

Environment environment_of(std::uint64_t fpcr) {
  constexpr std::array modes{Rounding::nearest_even, Rounding::up, Rounding::down, Rounding::toward_zero};
  return {.rounding = modes[fpcr >> mode_position & 3],
          .profile = Profile::arm,
          .flush_to_zero = is_odd(fpcr >> flush_bit),
          .denormals_are_zero = is_odd(fpcr >> flush_bit),
          .default_nan = is_odd(fpcr >> default_nan_bit)};
}

// FPSR has the five flags in the opposite order.
Flags flags_of(std::uint64_t fpsr) {
  Flags flags = flag::none;
  for (int position = 0; position < 5; ++position) flags = static_cast<Flags>(flags << 1 | is_odd(fpsr >> position));
  return flags;
}

}  // namespace

TEST_CASE("the Arm profile matches qemu-aarch64, FZ and DN included" *
          needs("clang, lld and qemu-user", !guest.empty())) {
#define X(operation, code, result) named(operation),
  const std::vector<Operation> operations{ARM_INSTRUCTIONS(X)};
#undef X
  Random random(10);
  Tally tally;
  for (int batch = 0; batch < scale(); ++batch) {
    std::vector<ArmCase> cases(400'000);
    for (ArmCase& one : cases) {
      one.instruction = random.below(operations.size());
      const Operation& operation = operations[one.instruction];
      // Arm's conversions between formats never flush a binary16.
      const bool may_flush =
          operation.function() != Function::convert ||
          (operation.result_type().format != binary16 && operation.operand_types()[0].format != binary16);
      one.control = random.below(4) << mode_position;
      if (random.one_in(4)) one.control |= 1 << default_nan_bit;
      if (may_flush && random.one_in(3)) one.control |= 1 << flush_bit | 1 << flush_half_bit;
      const Operands operands = boundary_operands(random, operation);
      for (std::size_t index = 0; index < operands.size(); ++index) {
        one.operands[index] = static_cast<std::uint64_t>(operands[index]);
      }
    }
    const std::vector<ArmCase> answers = run_guest(cases);
    for (std::size_t at = 0; at < cases.size(); ++at) {
      const Operation& operation = operations[cases[at].instruction];
      const Operands operands{cases[at].operands[0], cases[at].operands[1], cases[at].operands[2]};
      const Environment env = environment_of(cases[at].control);
      const AnyBits value = AnyBits(answers[at].operands[0]) & low_bits<AnyBits>(operation.result_type().width);
      tally.expect(operation, operands, env, operation.evaluate(operands, env, true),
                   {value, flags_of(answers[at].control)});
    }
  }
  tally.finish();
}

}  // namespace fpusim::ieee754::test
