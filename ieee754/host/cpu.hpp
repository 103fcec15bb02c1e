// What the CPU that runs us can do.
#pragma once

#include "ieee754/environment.hpp"
#include "ieee754/format.hpp"

namespace fpusim::ieee754::host {

// Constant once static initialisation has set them. Before that they are false, which is only slower.
extern const bool has_avx2;  // with FMA
extern const bool has_avx512;

inline bool may_use_avx512(const Environment& env) {
  return has_avx512 && env.paths == Paths::fastest;
}

inline bool may_use_avx2(const Environment& env) {
  return has_avx2 && env.paths != Paths::integer;
}

// MXCSR with every exception masked, rounding to nearest, and neither FTZ nor DAZ. Its low six bits are flags.
inline constexpr unsigned default_modes = 0x1f80;

constexpr bool has_default_modes(unsigned mxcsr) {
  return mxcsr >> 6 == default_modes >> 6;
}

// Gives MXCSR its default modes, and at the end puts back the caller's modes and flags.
class DefaultModes {
 public:
  DefaultModes();
  DefaultModes(const DefaultModes&) = delete;
  DefaultModes& operator=(const DefaultModes&) = delete;
  ~DefaultModes();

 private:
  unsigned saved_ = 0;
};

// The formats that have fast paths.
template <class F>
inline constexpr bool is_native =
#ifdef __x86_64__
    std::is_same_v<F, Binary32> || std::is_same_v<F, Binary64>;
#else
    false;
#endif

template <class F>
using Real = std::conditional_t<std::is_same_v<F, Binary32>, float, double>;

}  // namespace fpusim::ieee754::host
