// The typed C functions of the binary formats, and environments to call them in.
#pragma once

#include "ieee754/tests/columns.hpp"

namespace fpusim::ieee754::test {

struct Typed {
  const char* name;
  Runner scalar;
  Runner array;
};

inline std::vector<Typed> typed_functions() {
#define X(name) {#name, scalar_runner<fpusim_##name>, array_runner<fpusim_##name##_n>},
  // clang-format off
#define ALL(f) FPUSIM_EACH_COMMON(X, f) X(f##_mulAdd) X(f##_minimum) X(f##_maximum) X(f##_minimumNumber) \
  X(f##_maximumNumber) X(f##_to_f16) X(f##_to_bf16) X(f##_to_f32) X(f##_to_f64) X(f##_to_extF80) X(f##_to_f128)
  return {ALL(f16) ALL(bf16) ALL(f32) ALL(f64) ALL(extF80) ALL(f128)};
  // clang-format on
#undef ALL
#undef X
}

inline Environment any_environment(Random& random) {
  return {.rounding = random.pick(roundings),
          .profile = random.pick({Profile::riscv, Profile::x86, Profile::arm}),
          .tininess = random.pick({Tininess::of_profile, Tininess::before_rounding, Tininess::after_rounding}),
          .x87_precision = random.pick({X87Precision::extended, X87Precision::binary64, X87Precision::binary32}),
          .paths = random.pick({Paths::fastest, Paths::avx2, Paths::integer}),
          .flush_to_zero = random.one_in(4),
          .denormals_are_zero = random.one_in(4),
          .default_nan = random.one_in(4)};
}

}  // namespace fpusim::ieee754::test
