// Stage 1: reads every operation as ±a × b ± c, settles the special cases, and adds the exponents.
#pragma once

#include "pipeline/stages/common.hpp"

namespace fpusim::pipeline {

template <class F>
struct Unpacked {
  Carried carried;
  bool product_sign;
  bool subtract;
  typename F::WideExponent frame_exponent;  // signed: that of the frame's top bit (see align), given the product
  typename F::Exponent addend_exponent;
  typename F::Significand a;
  typename F::Significand b;
  typename F::Significand c;
  FPUSIM_FIELDS(carried, product_sign, subtract, frame_exponent, addend_exponent, a, b, c)
};

template <class F>
constexpr Unpacked<F> unpack(const SliceInput<F::width>& in, const Settings& settings) {
  using enum isa::FpOperation;
  const bool adds = in.is(add) || in.is(subtract);
  const bool multiplies = in.is(multiply);
  constexpr auto one = unpack_number<F>(F::encode(false, F::bias), true, false);
  const auto second = unpack_number<F>(in.b, in.boxed[1], settings.flush_subnormals);
  const auto a = unpack_number<F>(in.a, in.boxed[0], settings.flush_subnormals);
  const auto b = adds ? one : second;
  const auto c =
      adds ? second : (multiplies ? Number<F>{} : unpack_number<F>(in.c, in.boxed[2], settings.flush_subnormals));

  const bool negates_product = in.is(negated_multiply_subtract) || in.is(negated_multiply_add);
  const bool negates_addend = in.is(subtract) || in.is(multiply_subtract) || in.is(negated_multiply_add);
  const bool product_sign = (a.sign != b.sign) != negates_product;
  // A product alone is added to a zero of its own sign, which changes nothing in any rounding mode.
  const bool addend_sign = multiplies ? product_sign : c.sign != negates_addend;
  const bool signs_differ = product_sign != addend_sign;

  const bool product_is_zero = a.is_zero || b.is_zero;
  const bool product_is_infinite = (a.is_infinite || b.is_infinite) && !a.is_nan && !b.is_nan;
  const bool invalid = a.is_signalling || b.is_signalling || c.is_signalling ||
                       (product_is_infinite && (product_is_zero || (c.is_infinite && signs_differ)));
  const bool zero_sign = signs_differ ? in.rounding.to_int() == down : product_sign;

  // A zero product takes an exponent below any addend's, so that the addend keeps all its bits.
  const int frame_exponent =
      product_is_zero ? 0 : a.exponent.to_int() + b.exponent.to_int() - F::bias + F::precision + 3;
  return {.carried = {.tag = in.tag,
                      .rounding = in.rounding,
                      .is_nan = invalid || a.is_nan || b.is_nan || c.is_nan,
                      .is_infinite = product_is_infinite || c.is_infinite,
                      .special_sign = product_is_infinite ? product_sign : (c.is_infinite ? addend_sign : zero_sign),
                      .invalid = invalid},
          .product_sign = product_sign,
          .subtract = signs_differ,
          .frame_exponent = typename F::WideExponent(frame_exponent),
          .addend_exponent = c.exponent,
          .a = a.significand,
          .b = b.significand,
          .c = c.significand};
}

}  // namespace fpusim::pipeline
