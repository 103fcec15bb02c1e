// The array code for AVX-512. lanes/vector.hpp says what each function does.
#ifdef __x86_64__
#include <immintrin.h>

#include <cstring>

#include "ieee754/host/lanes/table.hpp"

namespace fpusim::ieee754::host {
namespace {

// The intrinsics are those with a mask, as GCC 12 warns of an undefined value inside the others.
template <class F, class Base = lanes::Lanes<F, sizeof(__m512i)>>
struct Avx512 : Base {
  using typename Base::Ints;
  using typename Base::Reals;
  using typename Base::Word;
  using typename Base::Words;
  static constexpr bool single = std::is_same_v<F, Binary32>;
  static constexpr __mmask16 all_16 = 0xffff;
  static constexpr __mmask8 all_8 = 0xff;

  static __m512i raw(auto x) { return __builtin_bit_cast(__m512i, x); }

  static Reals fused(Reals a, Reals b, Reals c) {
    if constexpr (single) {
      return _mm512_fmadd_ps(a, b, c);
    } else {
      return _mm512_fmadd_pd(a, b, c);
    }
  }

  static Reals root(Reals a) {
    if constexpr (single) {
      return _mm512_maskz_sqrt_ps(all_16, a);
    } else {
      return _mm512_maskz_sqrt_pd(all_8, a);
    }
  }

  static bool any_top_bit(Words x) {
    __mmask16 lanes = _mm512_test_epi32_mask(raw(x), raw(Base::all(Base::sign)));
    // GCC 12 merges a comparison with the widening of its mask, and may then spill 16 bits and reload 32.
    asm("" : "+k"(lanes));
    return lanes != 0;
  }

  static Ints least(Ints a, Ints b) { return a < b ? a : b; }
  static Ints greatest(Ints a, Ints b) { return a > b ? a : b; }

  static Words shift_left(Words x, Ints by) {
    return Base::words(single ? _mm512_maskz_sllv_epi32(all_16, raw(x), raw(by))
                              : _mm512_maskz_sllv_epi64(all_8, raw(x), raw(by)));
  }

  static Words shift_right(Words x, Ints by) {
    return Base::words(single ? _mm512_maskz_srlv_epi32(all_16, raw(x), raw(by))
                              : _mm512_maskz_srlv_epi64(all_8, raw(x), raw(by)));
  }

  template <class T>
  static Words load(const T* from) {
    if constexpr (sizeof(T) == sizeof(Word)) {
      return Base::words(_mm512_loadu_si512(from));
    } else if constexpr (2 * sizeof(T) == sizeof(Word)) {
      const __m256i half = _mm256_loadu_si256(reinterpret_cast<const __m256i_u*>(from));
      return Base::words(single ? _mm512_maskz_cvtepu16_epi32(all_16, half) : _mm512_maskz_cvtepu32_epi64(all_8, half));
    } else {
      return Base::words(_mm512_maskz_cvtepu16_epi64(all_8, _mm_loadu_si128(reinterpret_cast<const __m128i_u*>(from))));
    }
  }

  template <class T>
  static void store(T* to, Words x) {
    const auto put = [to](auto narrowed) { std::memcpy(to, &narrowed, Base::count * sizeof(T)); };
    if constexpr (sizeof(T) == sizeof(Word)) {
      put(x);
    } else if constexpr (2 * sizeof(T) == sizeof(Word)) {
      put(single ? _mm512_maskz_cvtepi32_epi16(all_16, raw(x)) : _mm512_maskz_cvtepi64_epi32(all_8, raw(x)));
    } else if constexpr (4 * sizeof(T) == sizeof(Word)) {
      put(single ? _mm512_maskz_cvtepi32_epi8(all_16, raw(x)) : _mm512_maskz_cvtepi64_epi16(all_8, raw(x)));
    } else {
      put(_mm512_maskz_cvtepi64_epi8(all_8, raw(x)));
    }
  }
};

}  // namespace

constinit const KernelSet avx512_kernels = lanes::Table<Avx512<Binary32>, Avx512<Binary64>>::kernels();

}  // namespace fpusim::ieee754::host
#endif
