// A binary NaN's payload is its fraction without the quiet bit.
#include "ieee754/recommended/any_format.hpp"
#include "ieee754/recommended/recommended.hpp"

namespace fpusim::ieee754::recommended {

AnyBits get_payload(const Format& format, const AnyBits& a) {
  const Environment env{.rounding = Rounding::toward_zero};
  const Number x = unpack(format, a, env);
  if (!x.is_nan()) return pack(format, negated(one), env).value;
  const AnyBits payload = x.significand << 1;
  return payload == 0 ? 0 : pack(format, core::normalize(false, format.fraction_width() - 2, payload), env).value;
}

AnyBits set_payload(const Format& format, const AnyBits& payload, bool signaling) {
  const int width = format.has_infinity() ? format.fraction_width() - 1 : 0;
  const Number x = unpack(format, payload, Environment{});
  const bool whole = x.is_finite() && x.exponent >= 0 && x.exponent < width && (x.significand << (x.exponent + 1)) == 0;
  // With a payload of zero, a signalling NaN would be an infinity.
  if (x.negative || !(whole || (x.is_zero() && !signaling))) return 0;
  const AnyBits quiet =
      core::quiet_nan(Dynamic<AnyBits>{format}, false, 0) | x.significand >> (bits_in<AnyBits> - 1 - x.exponent);
  return signaling ? quiet ^ bit<AnyBits>(width) : quiet;
}

}  // namespace fpusim::ieee754::recommended
