#include "ieee754/host/cpu.hpp"

namespace fpusim::ieee754::host {

#ifdef __x86_64__
const bool has_avx2 = [] {
  __builtin_cpu_init();
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}();
const bool has_avx512 = has_avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");

DefaultModes::DefaultModes() : saved_(__builtin_ia32_stmxcsr()) {
  if (!has_default_modes(saved_)) __builtin_ia32_ldmxcsr(default_modes);
}

DefaultModes::~DefaultModes() {
  if (__builtin_ia32_stmxcsr() != saved_) __builtin_ia32_ldmxcsr(saved_);
}
#else
const bool has_avx2 = false;
const bool has_avx512 = false;

DefaultModes::DefaultModes() = default;
DefaultModes::~DefaultModes() = default;
#endif

}  // namespace fpusim::ieee754::host
