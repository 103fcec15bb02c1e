// A packed vector arrives as 32-bit words, lowest first, so svdpi.h is not needed.
#pragma once

#include <fpusim/fpusim.h>

#include <cstdint>
#include <cstring>

namespace fpusim::ieee754::dpi {

inline fpusim_bits load(const std::uint32_t* words) {
  fpusim_bits bits;
  std::memcpy(&bits, words, sizeof bits);
  return bits;
}

inline fpusim_env load_env(const std::uint32_t* modes) {
  fpusim_env env{};
  std::memcpy(&env, modes, offsetof(fpusim_env, flags));
  return env;
}

inline void store(const fpusim_bits& bits, std::uint32_t* words) {
  std::memcpy(words, &bits, sizeof bits);
}

}  // namespace fpusim::ieee754::dpi
