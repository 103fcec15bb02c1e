// The short ways, for vectors whose operands and results are all far from the ends of the range. Each returns false if
// some lane is not.
#pragma once

#include "ieee754/convert.hpp"
#include "ieee754/host/lanes/number.hpp"
#include "ieee754/host/limits.hpp"

namespace fpusim::ieee754::host::lanes {

// Tests of magnitudes. The answer is in a lane's top bit, which one subtraction gives on any instruction set.
[[gnu::always_inline]] inline auto below(auto magnitudes, auto limit) {
  return magnitudes - limit;
}

[[gnu::always_inline]] inline auto nonzero_below(auto magnitudes, auto limit) {
  return below(magnitudes, limit) & -magnitudes;
}

[[gnu::always_inline]] inline auto at_least(auto magnitudes, auto limit) {
  return (limit - 1) - magnitudes;
}

// The limits of limits.hpp, narrowed so that no step has a subnormal error. A sum or difference of two magnitudes may
// be one binade off that of their exponents.
template <Arithmetic Op, class Isa, class Words = typename Isa::Words>
[[gnu::always_inline]] inline Words is_unsuitable(Words a, Words b, Words c) {
  constexpr auto binade = Isa::binade;
  constexpr int room = room_for_error<typename Isa::Native>;
  if constexpr (Op == Arithmetic::square_root) {
    return below(a, (room + 1) * binade);
  } else if constexpr (Op == Arithmetic::add || Op == Arithmetic::subtract) {
    constexpr auto small = (room + 3) * binade;
    return nonzero_below(a, binade) | nonzero_below(b, binade) | (below(a, small) & below(b, small));
  } else if constexpr (Op == Arithmetic::divide) {
    return below(a, (room + 1) * binade) | below(b, binade) | at_least(b - a, (Isa::bias - 2) * binade);
  } else {
    const Words above_least = a + b - (Isa::bias + room + 2) * binade;
    const Words product =
        below(a, binade) | below(b, binade) | above_least | at_least(above_least, (Isa::top_field - room - 6) * binade);
    return Op == Arithmetic::multiply ? product : product | nonzero_below(c, (room / 2 + 1) * binade);
  }
}

// From the host's nearest result to that of any mode, which must be normal or an exact zero.
template <Arithmetic Op, class Isa>
[[gnu::always_inline]] inline Encoded<Isa> redirect(const typename ErrorFree<Isa>::Split& x, Rounding rounding) {
  const auto inexact = x.error != 0;
  const auto flags = Isa::words(inexact) & flag::inexact;
  if (rounding == Rounding::nearest_even) [[likely]] {
    return {Isa::words(x.nearest), flags};
  }
  // A mask is -1, so adding one steps toward zero and subtracting one steps away.
  const auto nearest = Isa::ints(x.nearest);
  const auto overshot = inexact & ((nearest ^ Isa::ints(x.error)) < 0);
  const auto truncated = Isa::words(nearest) + Isa::words(overshot);
  switch (rounding) {
    case Rounding::toward_zero: return {truncated, flags};
    case Rounding::down: return {truncated - Isa::words(inexact & (nearest < 0)), flags};
    case Rounding::up: return {truncated - Isa::words(inexact & (nearest >= 0)), flags};
    case Rounding::odd: return {truncated | Isa::words(inexact & 1), flags};
    default:
      return {Isa::words(nearest) - Isa::words(inexact & ~overshot & ErrorFree<Isa>::template is_tie<Op>(x)), flags};
  }
}

// In the lanes' own format, the host's FPU works on the operands as they are.
template <Arithmetic Op, class Isa, class Words = typename Isa::Words>
[[gnu::always_inline]] inline bool try_compute(Words a, Words b, Words c, Rounding rounding, Encoded<Isa>& result) {
  const auto magnitude_of = [](auto x) { return Isa::words(x) & ~Isa::sign; };
  if (Isa::any_top_bit(is_unsuitable<Op, Isa>(magnitude_of(a), magnitude_of(b), magnitude_of(c)))) return false;
  const auto parts = ErrorFree<Isa>::template split<Op>(Isa::reals(a), Isa::reals(b), Isa::reals(c));
  // As is_safe_result.
  const Words magnitude = magnitude_of(parts.nearest);
  if (Isa::any_top_bit(below(magnitude, 2 * Isa::binade) | at_least(magnitude, Isa::infinity - Isa::binade))) {
    return false;
  }
  result = redirect<Op, Isa>(parts, rounding);
  return true;
}

// Converts a zero, or a number that is normal in both formats. A carry out of the fraction adds to the exponent field.
template <class To, class From, class Isa, class Words = typename Isa::Words>
[[gnu::always_inline]] inline Encoded<Isa> convert_normal(Words a, const Rules& rules) {
  using Word = typename Isa::Word;
  constexpr int cut = From::format.precision - To::format.precision;
  constexpr Word rebias = static_cast<Word>(To::format.bias() - From::format.bias()) << To::format.fraction_width();
  const Words sign = a << (Isa::width - width_of<From>)&Isa::sign;
  const Words magnitude = a & magnitude_bits<From, Word>;
  Encoded<Isa> result{magnitude, Isa::all(flag::none)};
  if constexpr (cut > 0) {
    result.bits = (magnitude + (increment<Isa>(sign, magnitude >> cut, rules) >> (Isa::width - cut))) >> cut;
    result.flags = ~Isa::words(magnitude << (Isa::width - cut) == 0) & flag::inexact;
  } else {
    result.bits <<= -cut;
  }
  result.bits = sign >> (Isa::width - width_of<To>) | (result.bits + (~Isa::words(magnitude == 0) & rebias));
  return result;
}

template <class To, class From, class Isa, class Words = typename Isa::Words>
[[gnu::always_inline]] inline bool try_convert(Words a, const Rules& rules, Encoded<Isa>& result) {
  using Word = typename Isa::Word;
  // The ends of the range that is normal in both formats.
  constexpr auto to_least = static_cast<BitsOf<To>>(core::power_magnitude(To{}, 1));
  constexpr auto to_greatest = static_cast<BitsOf<To>>(core::largest_magnitude(To{}));
  constexpr Word least =
      std::max<Word>(core::power_magnitude(From{}, 1), ieee754::convert(From{}, To{}, to_least, {}).value);
  constexpr Word greatest = ieee754::convert(From{}, To{}, to_greatest, {.rounding = Rounding::toward_zero}).value;
  const Words magnitude = a & magnitude_bits<From, Word>;
  if (Isa::any_top_bit(nonzero_below(magnitude, least) | at_least(magnitude, greatest + 1))) return false;
  result = convert_normal<To, From, Isa>(a, rules);
  return true;
}

}  // namespace fpusim::ieee754::host::lanes
