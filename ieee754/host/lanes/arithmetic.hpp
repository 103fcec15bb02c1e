// The arithmetic operations on vectors of numbers of any kind. The host's FPU works on their values, and so finds the
// zeros, infinities and invalid operations too.
#pragma once

#include "ieee754/host/lanes/nan.hpp"

namespace fpusim::ieee754::host::lanes {

// a * b + c, where the product has the given exponent. For a plain sum, b is one.
template <Arithmetic Op, class Isa>
[[gnu::always_inline]] inline Unrounded<Isa> add_terms(typename Isa::Reals a, typename Isa::Reals b,
                                                       typename Isa::Ints exponent, const Number<Isa>& c,
                                                       const Rules& rules) {
  using Steps = ErrorFree<Isa>;
  // A term this far below the other lies under the last bit of a whole product, and under a quarter of the last place
  // of a normalised subnormal. Only its sign counts then, so it may be moved up to here.
  const auto far = typename Isa::Ints{} + (2 * Isa::fraction_width + 6);
  const auto distance = c.exponent - exponent;
  const auto near_distance = Isa::least(distance, far);
  const auto addend = c.value * Isa::power_of_two(Isa::greatest(near_distance, -far));
  const auto parts = Op == Arithmetic::add ? Steps::two_sum(a, addend) : Steps::template split<Op>(a, b, addend);
  Unrounded<Isa> sum = truncate<Op, Isa>(parts, c.exponent - near_distance, rules);
  if (rules.rounding == Rounding::down) {
    sum.truncated |= parts.nearest == 0 ? ((Isa::words(a) ^ Isa::words(b)) | Isa::words(addend)) & Isa::sign : 0;
  }
  return sum;
}

// Operands that the operation does not have are ignored.
template <Arithmetic Op, class Isa>
[[gnu::always_inline]] inline Unrounded<Isa> compute(const Number<Isa>& a, const Number<Isa>& b, const Number<Isa>& c,
                                                     const Rules& rules) {
  using Steps = ErrorFree<Isa>;
  Unrounded<Isa> result;
  if constexpr (Op == Arithmetic::square_root) {
    // The bias keeps the exponent positive, as AVX2 has no signed shift of 64 bits.
    const auto biased = Isa::words(a.exponent + 2 * Isa::bias);
    const auto radicand = a.value * Isa::power_of_two(Isa::ints(biased & 1));
    result = truncate<Op, Isa>(Steps::template split<Op>(radicand, radicand, radicand),
                               Isa::ints(biased >> 1) - Isa::bias, rules);
    Nans<Isa>::settle(result, a.value, rules);
  } else if constexpr (Op == Arithmetic::multiply_add) {
    // A zero product must not push the addend down.
    const auto exponent = a.value * b.value == 0 ? c.exponent : a.exponent + b.exponent;
    result = add_terms<Op>(a.value, b.value, exponent, c, rules);
    Nans<Isa>::settle(result, a.value, b.value, c.value, rules);
  } else {
    if constexpr (Op == Arithmetic::multiply) {
      result = truncate<Op, Isa>(Steps::two_product(a.value, b.value), a.exponent + b.exponent, rules);
    } else if constexpr (Op == Arithmetic::divide) {
      result = truncate<Op, Isa>(Steps::template split<Op>(a.value, b.value, b.value), a.exponent - b.exponent, rules);
      const auto is_infinite = [](auto x) { return (Isa::words(x) & ~Isa::sign) == Isa::infinity; };
      result.flags = Isa::words(is_infinite(result.truncated) & ~is_infinite(a.value)) & flag::divide_by_zero;
    } else {
      const Number<Isa> addend{Op == Arithmetic::subtract ? -b.value : b.value, b.exponent};
      result = add_terms<Arithmetic::add>(a.value, Isa::reals(Isa::all(Isa::one)), a.exponent, addend, rules);
    }
    Nans<Isa>::settle(result, a.value, b.value, rules);
  }
  return result;
}

}  // namespace fpusim::ieee754::host::lanes
