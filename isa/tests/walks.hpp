// For tests of translated code.
#pragma once

#include "isa/record.hpp"

namespace fpusim::isa::test {

// Not Translator::serves(), which a fault could make false, and which cannot be asked until main() has begun.
inline bool cpu_translates() {
#ifdef __x86_64__
  __builtin_cpu_init();
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
#else
  return false;
#endif
}

inline constexpr const char* translating_cpu = "an x86-64 CPU with AVX2, FMA and BMI2";

void for_each_record(const Walk& walk, const auto& use) {
  for (const Visit visit : walk) {
    for (const LegStep& step : visit.leg().steps) {
      Record record;
      describe(visit, step, record);
      use(record);
    }
  }
}

}  // namespace fpusim::isa::test
