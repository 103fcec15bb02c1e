// The typed C functions, with their fast paths and array forms, against the integer path of the operation table.
#include <thread>

#include "ieee754/host/cpu.hpp"
#include "ieee754/tests/tally.hpp"
#include "ieee754/tests/typed.hpp"

namespace fpusim::ieee754::test {
namespace {

bool is_host_arithmetic(const Operation& operation) {
  const Format& format = operation.result_type().format;
  return operation.function() <= Function::multiply_add && (format == binary32 || format == binary64);
}

// `around` runs its argument, in whatever state of the host it likes.
template <class Around>
void check_round(const Typed& typed, const Operation& operation, Random& random, Tally& tally, const Around& around) {
  const Environment env = any_environment(random);
  Environment integer = env;
  integer.paths = Paths::integer;
  const bool exact = random.one_in(2);
  Columns scalar(operation, random.below(150),
                 [&] { return with_non_canonical(random, operation, boundary_operands(random, operation)); });
  Columns array = scalar;
  around([&] {
    typed.scalar(scalar, env, exact);
    typed.array(array, env, exact);
  });
  for (std::size_t at = 0; at < scalar.size(); ++at) {
    const Result<AnyBits> expected = operation.evaluate(scalar.operands(at), integer, exact);
    tally.expect(operation, scalar.operands(at), env, scalar.result(at), expected);
    tally.expect(operation, scalar.operands(at), env, array.result(at), expected);
  }
}

}  // namespace

TEST_CASE("scalar and array functions equal the integer path in every environment") {
  Random random(2);
  Tally tally;
  for (const Typed& typed : typed_functions()) {
    const Operation operation = named(typed.name);
    for (int round = 0; round < (is_host_arithmetic(operation) ? 2000 : 50) * scale(); ++round) {
      check_round(typed, operation, random, tally, [](const auto& run) { run(); });
    }
  }
  tally.finish();
}

#ifdef __x86_64__
TEST_CASE("results ignore the caller's rounding mode, FTZ, DAZ and traps, and leave them as they were") {
  Random random(3);
  Tally tally;
  for (const Typed& typed : typed_functions()) {
    const Operation operation = named(typed.name);
    for (int round = 0; round < (is_host_arithmetic(operation) ? 600 : 10) * scale(); ++round) {
      const auto modes = static_cast<unsigned>(random.one_in(2) ? random.below(1 << 10) << 6
                                                                : host::default_modes ^ 1 << random.between(6, 15));
      unsigned afterwards = 0;
      check_round(typed, operation, random, tally, [&](const auto& run) {
        __builtin_ia32_ldmxcsr(modes);
        run();
        afterwards = __builtin_ia32_stmxcsr();
        __builtin_ia32_ldmxcsr(host::default_modes);
      });
      tally.expect(afterwards >> 6 == modes >> 6, [&] { return operation.name() + " changed MXCSR"; });
    }
  }
  tally.finish();
}
#endif

TEST_CASE("threads with their own environments do not disturb each other") {
  const auto count_wrong = [](std::uint8_t rounding, std::uint32_t divisor, Result<std::uint32_t> expected,
                              int* wrong) {
    for (int repeat = 0; repeat < 200'000; ++repeat) {
      fpusim_env env{};
      env.rounding = rounding;
      *wrong += fpusim_f32_div(0x3f800000, divisor, &env) != expected.value || env.flags != expected.flags;
    }
  };
  std::array<int, 3> wrong{};
  {
    const std::jthread up(count_wrong, FPUSIM_RUP, 0x40400000, Result<std::uint32_t>{0x3eaaaaab, flag::inexact},
                          &wrong[0]);
    const std::jthread down(count_wrong, FPUSIM_RDN, 0x40400000, Result<std::uint32_t>{0x3eaaaaaa, flag::inexact},
                            &wrong[1]);
    count_wrong(FPUSIM_RNE, 0, {0x7f800000, flag::divide_by_zero}, &wrong[2]);
  }
  CHECK(wrong == std::array<int, 3>{});
}

}  // namespace fpusim::ieee754::test
