// Vectors whose lanes are floats or doubles, seen as reals, as their bits, or as signed integers.
//
// This folder is compiled once for each instruction set, so it must call no inline function that other files could also
// emit: the linker might keep the wrong copy. An instruction set is a class `Isa` that adds these to Lanes:
//
//   fused, root              as ErrorFree needs them
//   any_top_bit              whether some lane has its top bit set
//   least, greatest          of Ints that fit 32 bits
//   shift_left, shift_right  by a count for each lane; a count outside the lane's width gives zero
//   load<T>, store<T>        an array of unsigned T, which may be narrower than a lane
#pragma once

#include "ieee754/core/number.hpp"
#include "ieee754/host/kernel_set.hpp"

namespace fpusim::ieee754::host::lanes {

template <class T, std::size_t Bytes>
using Vector [[gnu::vector_size(Bytes)]] = T;

// Vectors of `Bytes` bytes whose lanes have the format F, binary32 or binary64.
template <class F, std::size_t Bytes>
struct Lanes {
  using Native = F;
  using Word = BitsOf<F>;
  using Reals = Vector<Real<F>, Bytes>;
  using Words = Vector<Word, Bytes>;
  using Ints = Vector<std::make_signed_t<Word>, Bytes>;

  static constexpr std::size_t count = Bytes / sizeof(Word);
  static constexpr int width = bits_in<Word>;
  static constexpr int fraction_width = F::format.fraction_width();
  static constexpr int bias = F::format.bias();
  static constexpr int top_field = F::format.top_exponent_field();
  static constexpr Word sign = bit<Word>(width - 1);
  static constexpr Word binade = core::power_magnitude(F{}, 1);
  static constexpr Word quiet = binade / 2;
  static constexpr Word one = bias * binade;
  static constexpr Word infinity = top_field * binade;

  [[gnu::always_inline]] static Reals reals(auto x) { return __builtin_bit_cast(Reals, x); }
  [[gnu::always_inline]] static Words words(auto x) { return __builtin_bit_cast(Words, x); }
  [[gnu::always_inline]] static Ints ints(auto x) { return __builtin_bit_cast(Ints, x); }

  // The same in every lane.
  [[gnu::always_inline]] static Words all(Word x) { return Words{} + x; }
  [[gnu::always_inline]] static Words all_ones_if(bool condition) { return all(Word{0} - condition); }
  [[gnu::always_inline]] static Words top_bits(std::uint64_t x, int length = width) {
    return all(static_cast<Word>(x >> (64 - length)));
  }

  // The exponent must be that of a normal number.
  [[gnu::always_inline]] static Reals power_of_two(Ints exponent) {
    return reals(words(exponent + bias) << fraction_width);
  }
};

// T is a format or an integer type.
template <class T>
inline constexpr int width_of = bits_in<T>;
template <Format Value>
inline constexpr int width_of<Fixed<Value>> = Value.width();

template <class F, class Word>
inline constexpr Word magnitude_bits = low_bits<Word>(width_of<F> - 1);

template <class Isa>
struct Encoded {
  typename Isa::Words bits;
  typename Isa::Words flags;
};

template <class Isa, class T>
[[gnu::always_inline]] inline auto load_at(const void* array, std::size_t at) {
  return Isa::load(static_cast<const T*>(array) + at);
}

template <class T, class Isa>
[[gnu::always_inline]] inline void store_at(const Batch& batch, std::size_t at, const Encoded<Isa>& result) {
  Isa::store(static_cast<T*>(batch.out) + at, result.bits);
  if (batch.flags != nullptr) Isa::store(batch.flags + at, result.flags);
}

}  // namespace fpusim::ieee754::host::lanes
