#ifdef __x86_64__
#include <immintrin.h>

#include "ieee754/host/lanes.hpp"

namespace fpusim::ieee754::host {
namespace {

// GCC 12 merges a comparison with the widening of its mask, and may then spill 16 bits and reload 32. This keeps the
// two apart.
template <class Mask>
unsigned widened(Mask mask) {
  asm("" : "+k"(mask));
  return mask;
}

struct Floats {
  using Reals = float __attribute__((vector_size(64)));
  using Words = std::uint32_t __attribute__((vector_size(64)));
  static Reals fused(Reals a, Reals b, Reals c) { return _mm512_fmadd_ps(a, b, c); }
  static Reals root(Reals a) { return _mm512_maskz_sqrt_ps(0xffff, a); }
  static unsigned lanes_above(Words a, std::uint32_t limit) {
    return widened(_mm512_cmpgt_epu32_mask(__builtin_bit_cast(__m512i, a), _mm512_set1_epi32(limit)));
  }
  static void store_nonzero(Flags* to, Reals a) {
    _mm_storeu_epi8(to, _mm_maskz_set1_epi8(_mm512_cmpneq_ps_mask(a, Reals{}), 1));
  }
};

struct Doubles {
  using Reals = double __attribute__((vector_size(64)));
  using Words = std::uint64_t __attribute__((vector_size(64)));
  static Reals fused(Reals a, Reals b, Reals c) { return _mm512_fmadd_pd(a, b, c); }
  static Reals root(Reals a) { return _mm512_maskz_sqrt_pd(0xff, a); }
  static unsigned lanes_above(Words a, std::uint64_t limit) {
    return widened(_mm512_cmpgt_epu64_mask(__builtin_bit_cast(__m512i, a), _mm512_set1_epi64(limit)));
  }
  static void store_nonzero(Flags* to, Reals a) {
    _mm_storeu_si64(to, _mm_maskz_set1_epi8(_mm512_cmpneq_pd_mask(a, Reals{}), 1));
  }
};

}  // namespace

constinit const KernelSet avx512_kernels{kernels_for<Binary32, Floats>, kernels_for<Binary64, Doubles>};

}  // namespace fpusim::ieee754::host
#endif
