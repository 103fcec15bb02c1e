// The array code for AVX2 with FMA. lanes/vector.hpp says what each function does.
#ifdef __x86_64__
#include <immintrin.h>

#include <cstring>

#include "ieee754/host/lanes/table.hpp"

namespace fpusim::ieee754::host {
namespace {

// A shuffle of bytes that gathers the low `size` bytes of each lane. It cannot cross between the halves of a vector, so
// each half puts its bytes where they belong in the whole, and zeros elsewhere.
struct Narrowing {
  std::int8_t source[32] = {};

  constexpr Narrowing(int lane_size, int size) {
    const int per_half = 16 / lane_size;
    for (int at = 0; at < 32; ++at) {
      const int lane = at % 16 / size;
      source[at] = static_cast<std::int8_t>(lane / per_half == at / 16 ? lane % per_half * lane_size + at % size : -1);
    }
  }
};

template <class F, class Base = lanes::Lanes<F, sizeof(__m256i)>>
struct Avx2 : Base {
  using typename Base::Ints;
  using typename Base::Reals;
  using typename Base::Word;
  using typename Base::Words;
  static constexpr bool single = std::is_same_v<F, Binary32>;

  static __m256i raw(auto x) { return __builtin_bit_cast(__m256i, x); }

  static Reals fused(Reals a, Reals b, Reals c) {
    if constexpr (single) {
      return _mm256_fmadd_ps(a, b, c);
    } else {
      return _mm256_fmadd_pd(a, b, c);
    }
  }

  static Reals root(Reals a) {
    if constexpr (single) {
      return _mm256_sqrt_ps(a);
    } else {
      return _mm256_sqrt_pd(a);
    }
  }

  static bool any_top_bit(Words x) {
    return (single ? _mm256_movemask_ps(_mm256_castsi256_ps(raw(x)))
                   : _mm256_movemask_pd(_mm256_castsi256_pd(raw(x)))) != 0;
  }

  // There are none for 64 bits. The high half of such a lane is only its sign, and comes out right by itself.
  static Ints least(Ints a, Ints b) { return Base::ints(_mm256_min_epi32(raw(a), raw(b))); }
  static Ints greatest(Ints a, Ints b) { return Base::ints(_mm256_max_epi32(raw(a), raw(b))); }

  static Words shift_left(Words x, Ints by) {
    return Base::words(single ? _mm256_sllv_epi32(raw(x), raw(by)) : _mm256_sllv_epi64(raw(x), raw(by)));
  }

  static Words shift_right(Words x, Ints by) {
    return Base::words(single ? _mm256_srlv_epi32(raw(x), raw(by)) : _mm256_srlv_epi64(raw(x), raw(by)));
  }

  template <class T>
  static Words load(const T* from) {
    if constexpr (sizeof(T) == sizeof(Word)) {
      return Base::words(_mm256_loadu_si256(reinterpret_cast<const __m256i_u*>(from)));
    } else if constexpr (2 * sizeof(T) == sizeof(Word)) {
      const __m128i half = _mm_loadu_si128(reinterpret_cast<const __m128i_u*>(from));
      return Base::words(single ? _mm256_cvtepu16_epi32(half) : _mm256_cvtepu32_epi64(half));
    } else {
      return Base::words(_mm256_cvtepu16_epi64(_mm_loadu_si64(from)));
    }
  }

  template <class T>
  static void store(T* to, Words x) {
    if constexpr (sizeof(T) == sizeof(Word)) {
      std::memcpy(to, &x, sizeof x);
    } else {
      static constexpr Narrowing narrowing(sizeof(Word), sizeof(T));
      const __m256i halves = _mm256_shuffle_epi8(raw(x), raw(narrowing));
      const __m128i whole = _mm256_castsi256_si128(halves) | _mm256_extracti128_si256(halves, 1);
      std::memcpy(to, &whole, Base::count * sizeof(T));
    }
  }
};

}  // namespace

constinit const KernelSet avx2_kernels = lanes::Table<Avx2<Binary32>, Avx2<Binary64>>::kernels();

}  // namespace fpusim::ieee754::host
#endif
