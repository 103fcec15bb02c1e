#ifdef __x86_64__
#include <immintrin.h>

#include "ieee754/host/lanes.hpp"

namespace fpusim::ieee754::host {
namespace {

struct Floats {
  using Reals = float __attribute__((vector_size(32)));
  using Integers = std::int32_t __attribute__((vector_size(32)));
  static Reals fused(Reals a, Reals b, Reals c) { return _mm256_fmadd_ps(a, b, c); }
  static Reals root(Reals a) { return _mm256_sqrt_ps(a); }
  static unsigned lane_bits(Integers mask) { return _mm256_movemask_ps(__builtin_bit_cast(Reals, mask)); }
};

struct Doubles {
  using Reals = double __attribute__((vector_size(32)));
  using Integers = std::int64_t __attribute__((vector_size(32)));
  static Reals fused(Reals a, Reals b, Reals c) { return _mm256_fmadd_pd(a, b, c); }
  static Reals root(Reals a) { return _mm256_sqrt_pd(a); }
  static unsigned lane_bits(Integers mask) { return _mm256_movemask_pd(__builtin_bit_cast(Reals, mask)); }
};

}  // namespace

constinit const KernelSet avx2_kernels{kernels_for<Binary32, Floats>, kernels_for<Binary64, Doubles>};

}  // namespace fpusim::ieee754::host
#endif
