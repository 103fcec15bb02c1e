// The first three stages of a separate adder. It puts the larger operand first, so its sum is never negative and its
// frame is a third of the multiply-add's:   | carry | larger operand: P | 2 |  sticky
#pragma once

#include "pipeline/stages/normalize.hpp"

namespace fpusim::pipeline {

template <class F>
inline constexpr int sum_width = F::precision + 3;

template <class F>
struct Ordered {
  Carried carried;
  bool sign;
  bool subtract;
  typename F::Exponent exponent;
  typename F::Exponent distance;
  typename F::Significand larger;
  typename F::Significand smaller;
  FPUSIM_FIELDS(carried, sign, subtract, exponent, distance, larger, smaller)
};

template <class F>
struct Terms {
  Carried carried;
  bool sign;
  bool subtract;
  typename F::Exponent exponent;
  typename F::Significand larger;
  Bits<F::precision + 2> smaller;
  bool sticky;
  FPUSIM_FIELDS(carried, sign, subtract, exponent, larger, smaller, sticky)
};

template <class F>
constexpr Ordered<F> add_unpack(const SliceInput<F::width>& in, const Settings& settings) {
  const auto a = unpack_number<F>(in.a, in.boxed[0], settings.flush_subnormals);
  const auto b = unpack_number<F>(in.b, in.boxed[1], settings.flush_subnormals);
  const bool b_sign = b.sign != in.is(Operation::subtract);
  const bool signs_differ = a.sign != b_sign;
  const bool swap = concat(b.exponent, b.significand).value() > concat(a.exponent, a.significand).value();
  const auto& larger = swap ? b : a;
  const auto& smaller = swap ? a : b;
  const bool sign = swap ? b_sign : a.sign;

  const bool is_infinite = a.is_infinite || b.is_infinite;
  const bool invalid = a.is_signalling || b.is_signalling || (a.is_infinite && b.is_infinite && signs_differ);
  return {.carried = {.tag = in.tag,
                      .rounding = in.rounding,
                      .is_nan = invalid || a.is_nan || b.is_nan,
                      .is_infinite = is_infinite,
                      .special_sign = signs_differ && !is_infinite ? in.rounding.to_int() == down : sign,
                      .invalid = invalid},
          .sign = sign,
          .subtract = signs_differ,
          .exponent = larger.exponent,
          .distance = larger.exponent + -smaller.exponent,
          .larger = larger.significand,
          .smaller = smaller.significand};
}

template <class F>
constexpr Terms<F> add_align(const Ordered<F>& in) {
  constexpr int furthest = F::precision + 2;  // from there on, everything is sticky
  const auto shifted = concat(in.smaller, Bits<furthest>{}) >> std::min(in.distance.to_int(), furthest);
  return {.carried = in.carried,
          .sign = in.sign,
          .subtract = in.subtract,
          .exponent = in.exponent,
          .larger = in.larger,
          .smaller = shifted.template slice<furthest>(F::precision),
          .sticky = typename F::Significand{shifted}.any()};
}

template <class F>
constexpr Unrounded<F, sum_width<F>> add_terms(const Terms<F>& in) {
  using Sum = Bits<sum_width<F>>;
  // Inverting alone leaves a difference one too small, which is right if bits fell into sticky.
  const Sum smaller = Sum{in.smaller} ^ Sum::filled(in.subtract);
  return {.carried = in.carried,
          .sign = in.sign,
          .exponent = typename F::WideExponent(in.exponent.to_int() + 1),
          .magnitude = (Sum{in.larger} << 2) + smaller + Sum{in.subtract && !in.sticky},
          .sticky = in.sticky};
}

}  // namespace fpusim::pipeline
