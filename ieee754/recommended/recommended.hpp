// The operations of clause 9 that need only integers, for any binary format: reductions, augmented arithmetic and NaN
// payloads. The rest are in elementary/elementary.hpp.
//
//   const std::vector<AnyBits> terms{a, b, c};
//   const auto [bits, flags] = sum(binary64, terms, Environment{});
#pragma once

#include <span>

#include "ieee754/operation.hpp"

namespace fpusim::ieee754::recommended {

using Vector = std::span<const AnyBits>;

// These four are exact until one rounding at the end, so the order of the terms changes nothing but which NaN goes on.
// Two vectors must have the same length, or std::invalid_argument is thrown.
Result<AnyBits> sum(const Format& format, Vector p, const Environment& env);
Result<AnyBits> sum_abs(const Format& format, Vector p, const Environment& env);
Result<AnyBits> sum_square(const Format& format, Vector p, const Environment& env);
Result<AnyBits> dot(const Format& format, Vector p, Vector q, const Environment& env);

// product * 2^scale. A product that is finite and not zero has a magnitude from 1 to 2.
struct Scaled {
  AnyBits product;
  std::int64_t scale = 0;

  bool operator==(const Scaled&) const = default;
};

// The product of all p[i], p[i] + q[i] or p[i] - q[i]. It is carried in 512 bits, and never overflows or underflows.
Result<Scaled> scaled_product(const Format& format, Vector p, const Environment& env);
Result<Scaled> scaled_product_of_sums(const Format& format, Vector p, Vector q, const Environment& env);
Result<Scaled> scaled_product_of_differences(const Format& format, Vector p, Vector q, const Environment& env);

// The result rounded to nearest with ties toward zero, whatever the environment's mode, and what that left out.
struct Augmented {
  AnyBits head;
  AnyBits tail;

  bool operator==(const Augmented&) const = default;
};

Result<Augmented> augmented_add(const Format& format, const AnyBits& a, const AnyBits& b, const Environment& env);
Result<Augmented> augmented_subtract(const Format& format, const AnyBits& a, const AnyBits& b, const Environment& env);
Result<Augmented> augmented_multiply(const Format& format, const AnyBits& a, const AnyBits& b, const Environment& env);

// The payload as an integer, or -1 if a is not a NaN.
AnyBits get_payload(const Format& format, const AnyBits& a);
// The NaN with this payload, or +0 if there is none.
AnyBits set_payload(const Format& format, const AnyBits& payload, bool signaling);

// Their rows of the operation table. A reduction has none, and an augmented operation has one for each result.
std::span<const FunctionInfo> functions();

}  // namespace fpusim::ieee754::recommended
