// The first stage of a conversion to format F: reads an integer, or a number of another format, exactly.
#pragma once

#include "pipeline/stages/denormalize.hpp"

namespace fpusim::pipeline {

template <class F, int Width>
constexpr Unbounded<Width> convert_unpack(const SliceInput<Width>& in, const Settings& settings) {
  Unbounded<Width> out{};
  out.carried.tag = in.tag;
  out.carried.rounding = in.rounding;
  if (in.is(Operation::from_integer)) {
    const bool is_unsigned = in.variant[0];
    const int bits = in.variant[1] ? std::min(64, Width) : 32;
    out.sign = !is_unsigned && in.a[bits - 1];
    out.exponent = RawExponent(F::bias + Width - 1);
    out.magnitude = (out.sign ? -in.a : in.a) & ~(Bits<Width>::filled(true) << bits);
    return out;
  }
  with_format(static_cast<isa::FpFormat>(in.variant.to_int()), [&]<class Source>(Source) {
    if constexpr (Source::width <= Width) {
      const auto a = unpack_number<Source>(typename Source::Word{in.a}, in.boxed[0], settings.flush_subnormals);
      out.carried.is_nan = a.is_nan;
      out.carried.is_infinite = a.is_infinite;
      out.carried.special_sign = a.sign;
      out.carried.invalid = a.is_signalling;
      out.sign = a.sign;
      out.exponent = RawExponent(a.exponent.to_int() - Source::bias + F::bias);
      out.magnitude = Bits<Width>{a.significand} << (Width - Source::precision);
    }
  });
  return out;
}

}  // namespace fpusim::pipeline
