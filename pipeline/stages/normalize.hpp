// Stage 4, for every unit that rounds: moves the leading one to the top, but never takes the exponent below 1, which
// leaves a subnormal result in its place. A long pipeline has a register between the count and the shift.
#pragma once

#include "pipeline/stages/common.hpp"

namespace fpusim::pipeline {

template <class F, int Width>
struct Unrounded {
  Carried carried;
  bool sign;
  typename F::WideExponent exponent;  // of the magnitude's top bit, at least 1
  Bits<Width> magnitude;
  bool sticky;
  FPUSIM_FIELDS(carried, sign, exponent, magnitude, sticky)
};

template <class F, int Width, int MaxShift>
struct Counted {
  Unrounded<F, Width> value;
  Bits<std::bit_width(unsigned{MaxShift})> distance;
  FPUSIM_FIELDS(value, distance)
};

template <class F>
struct Normalized {
  Carried carried;
  bool sign;
  typename F::WideExponent exponent;
  typename F::Significand significand;
  bool guard;
  bool round;  // kept apart from sticky for tininess, which rounds one place further right
  bool sticky;
  FPUSIM_FIELDS(carried, sign, exponent, significand, guard, round, sticky)
};

// MaxShift is the most leading zeros that a non-zero magnitude of this unit can have.
template <class F, int Width, int MaxShift>
constexpr Counted<F, Width, MaxShift> count(const Unrounded<F, Width>& in) {
  const int distance = std::min({in.magnitude.leading_zeros(), in.exponent.to_int() - 1, MaxShift});
  return {in, decltype(Counted<F, Width, MaxShift>::distance)(distance)};
}

template <class F, int Width, int MaxShift>
constexpr Normalized<F> shift(const Counted<F, Width, MaxShift>& in) {
  constexpr int below = Width - F::precision - 2;
  const auto shifted = in.value.magnitude << in.distance.to_int();
  return {.carried = in.value.carried,
          .sign = in.value.sign,
          .exponent = typename F::WideExponent(in.value.exponent.to_int() - in.distance.to_int()),
          .significand = shifted.template slice<F::precision>(below + 2),
          .guard = shifted[below + 1],
          .round = shifted[below],
          .sticky = in.value.sticky || Bits<below>{shifted}.any()};
}

}  // namespace fpusim::pipeline
