#include "ieee754/decimal/estimate.hpp"

#include "ieee754/core/unrounded.hpp"

namespace fpusim::ieee754::decimal {
namespace {

using Estimate = core::Number<Uint256>;

constexpr int digit_width = 7;

// base^n for each digit n of an exponent.
using Powers = std::array<Estimate, 1 << digit_width>;

Estimate times(const Estimate& a, const Estimate& b) {
  return core::product<Uint256>(a, b);
}

std::array<Powers, 2> powers_of(Estimate base) {
  std::array<Powers, 2> tables;
  for (Powers& powers : tables) {
    powers[0] = {bit<Uint256>(255)};
    for (std::size_t n = 1; n < powers.size(); ++n) powers[n] = times(powers[n - 1], base);
    base = times(powers.back(), base);
  }
  return tables;
}

// x * 10^exponent. Fewer than 2^16 truncations of 2^-254 each add up to a relative error below 2^-238.
Estimate scaled(const Estimate& x, int exponent) {
  static const auto tens = powers_of({Uint256(10) << 252, 3});
  static const auto tenths = powers_of({join(~Uint128{0} / 5 * 4, ~Uint128{0} / 5 * 4), -4});
  const auto& tables = exponent < 0 ? tenths : tens;
  const int count = std::abs(exponent);
  return times(times(x, tables[0][count & low_bits<int>(digit_width)]), tables[1][count >> digit_width]);
}

// If the 64 bits after the first `kept` are not all alike, an error far below them neither reaches the kept bits nor
// cancels the rest.
bool is_certain(const Estimate& x, int kept) {
  const std::uint64_t following = high_half((x.significand << kept).high);
  return following != 0 && ~following != 0;
}

}  // namespace

std::optional<core::Number<AnyBits>> estimate_binary(const Number& x) {
  const Estimate result = scaled(core::normalize(false, 255, Uint256(x.coefficient)), x.exponent);
  return is_certain(result, max_estimated_precision + 1) ? std::optional(core::resize<AnyBits>(result)) : std::nullopt;
}

std::optional<Unrounded<Uint128>> estimate_decimal(const core::Number<AnyBits>& x, int digits) {
  // The first digit's exponent, or one less: 78913 / 2^18 is within 2^-20 of log10(2).
  const int leading = static_cast<int>((std::int64_t{x.exponent} * 78913 - (1 << 14)) >> 18);
  const Estimate result = scaled(core::resize<Uint256>(x), digits - leading);
  if (!is_certain(result, result.exponent + 1)) return std::nullopt;
  return Unrounded<Uint128>{result.significand.high >> (127 - result.exponent), leading - digits, x.negative, true};
}

}  // namespace fpusim::ieee754::decimal
