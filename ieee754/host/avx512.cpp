#ifdef __x86_64__
#include <immintrin.h>

#include "ieee754/host/lanes.hpp"

namespace fpusim::ieee754::host {
namespace {

struct Floats {
  using Reals = float __attribute__((vector_size(64)));
  using Integers = std::int32_t __attribute__((vector_size(64)));
  static Reals fused(Reals a, Reals b, Reals c) { return _mm512_fmadd_ps(a, b, c); }
  static Reals root(Reals a) { return _mm512_maskz_sqrt_ps(0xffff, a); }
  static unsigned lane_bits(Integers mask) { return _mm512_movepi32_mask(__builtin_bit_cast(__m512i, mask)); }
};

struct Doubles {
  using Reals = double __attribute__((vector_size(64)));
  using Integers = std::int64_t __attribute__((vector_size(64)));
  static Reals fused(Reals a, Reals b, Reals c) { return _mm512_fmadd_pd(a, b, c); }
  static Reals root(Reals a) { return _mm512_maskz_sqrt_pd(0xff, a); }
  static unsigned lane_bits(Integers mask) { return _mm512_movepi64_mask(__builtin_bit_cast(__m512i, mask)); }
};

}  // namespace

constinit const KernelSet avx512_kernels{kernels_for<Binary32, Floats>, kernels_for<Binary64, Doubles>};

}  // namespace fpusim::ieee754::host
#endif
