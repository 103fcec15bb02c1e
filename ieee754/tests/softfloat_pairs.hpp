// Every SoftFloat function beside ours of the same name, for the test and the benchmark.
#pragma once

#include "ieee754/tests/columns.hpp"

extern "C" {
#include <softfloat.h>
}

namespace fpusim::ieee754::test {

struct Pair {
  const char* name;
  Runner ours;
  Runner ours_n;
  Runner theirs;
};

template <class R, class... Parameters>
[[gnu::noinline]] void run_softfloat(R (*function)(Parameters...), Columns& columns, const Environment& env,
                                     bool exact) {
  softfloat_roundingMode =
      env.rounding == Rounding::odd ? Flags{softfloat_round_odd} : static_cast<Flags>(env.rounding);
  softfloat_detectTininess =
      env.tininess == Tininess::before_rounding ? softfloat_tininess_beforeRounding : softfloat_tininess_afterRounding;
  extF80_roundingPrecision = std::array<Flags, 3>{80, 64, 32}[static_cast<int>(env.x87_precision)];
  if constexpr (!(std::is_same_v<Parameters, bool> || ...)) {
    call_each<sizeof...(Parameters)>(function, columns, softfloat_exceptionFlags);
  } else if constexpr (sizeof...(Parameters) == 2) {
    call_each<1>(function, columns, softfloat_exceptionFlags, exact);
  } else {
    call_each<1>(function, columns, softfloat_exceptionFlags, softfloat_roundingMode, exact);
  }
}

template <auto Function>
void softfloat_runner(Columns& columns, const Environment& env, bool exact) {
  run_softfloat(Function, columns, env, exact);
}

inline std::vector<Pair> softfloat_pairs() {
#define X(name) {#name, scalar_runner<fpusim_##name>, array_runner<fpusim_##name##_n>, softfloat_runner<::name>},
  // clang-format off
  return {
      FPUSIM_EACH_COMMON(X, f16) X(f16_mulAdd) X(f16_to_f32) X(f16_to_f64) X(f16_to_extF80) X(f16_to_f128)
      FPUSIM_EACH_COMMON(X, f32) X(f32_mulAdd) X(f32_to_f16) X(f32_to_f64) X(f32_to_extF80) X(f32_to_f128)
      FPUSIM_EACH_COMMON(X, f64) X(f64_mulAdd) X(f64_to_f16) X(f64_to_f32) X(f64_to_extF80) X(f64_to_f128)
      FPUSIM_EACH_COMMON(X, f128) X(f128_mulAdd) X(f128_to_f16) X(f128_to_f32) X(f128_to_f64) X(f128_to_extF80)
      FPUSIM_EACH_COMMON(X, extF80) X(extF80_to_f16) X(extF80_to_f32) X(extF80_to_f64) X(extF80_to_f128)
      X(bf16_to_f32) X(f32_to_bf16)
  };
  // clang-format on
#undef X
}

}  // namespace fpusim::ieee754::test
