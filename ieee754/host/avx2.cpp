#ifdef __x86_64__
#include <immintrin.h>

#include "ieee754/host/lanes.hpp"

namespace fpusim::ieee754::host {
namespace {

// For each set of lanes, a byte of 0 or 1 for each lane.
struct LaneBytes {
  std::uint8_t of[256][8] = {};

  consteval LaneBytes() {
    for (int at = 0; at < 256 * 8; ++at) of[at / 8][at % 8] = at / 8 >> at % 8 & 1;
  }
};
constexpr LaneBytes lane_bytes;

struct Floats {
  using Reals = float __attribute__((vector_size(32)));
  using Words = std::uint32_t __attribute__((vector_size(32)));
  static Reals fused(Reals a, Reals b, Reals c) { return _mm256_fmadd_ps(a, b, c); }
  static Reals root(Reals a) { return _mm256_sqrt_ps(a); }
  static unsigned lanes(decltype(Words{} == 0) mask) { return _mm256_movemask_ps(__builtin_bit_cast(Reals, mask)); }
  static unsigned lanes_above(Words a, std::uint32_t limit) { return lanes(a > limit); }
  static void store_nonzero(Flags* to, Reals a) { std::memcpy(to, lane_bytes.of[lanes(a != 0)], 8); }
};

struct Doubles {
  using Reals = double __attribute__((vector_size(32)));
  using Words = std::uint64_t __attribute__((vector_size(32)));
  static Reals fused(Reals a, Reals b, Reals c) { return _mm256_fmadd_pd(a, b, c); }
  static Reals root(Reals a) { return _mm256_sqrt_pd(a); }
  static unsigned lanes(decltype(Words{} == 0) mask) { return _mm256_movemask_pd(__builtin_bit_cast(Reals, mask)); }
  static unsigned lanes_above(Words a, std::uint64_t limit) { return lanes(a > limit); }
  static void store_nonzero(Flags* to, Reals a) { std::memcpy(to, lane_bytes.of[lanes(a != 0)], 4); }
};

}  // namespace

constinit const KernelSet avx2_kernels{kernels_for<Binary32, Floats>, kernels_for<Binary64, Doubles>};

}  // namespace fpusim::ieee754::host
#endif
