#include "ieee754/recommended/accumulator.hpp"

namespace fpusim::ieee754::recommended {
namespace {

using Limb = std::uint64_t;
using Product = Double<AnyBits>;
constexpr int product_limbs = bits_in<Product> / 64;

// The limbs of the cells' total, or of its negation. The last carry, 0 or -1, is its sign.
bool resolve(const std::vector<__int128>& cells, bool negate, std::vector<Limb>& limbs) {
  limbs.clear();
  __int128 carry = 0;
  for (const __int128 cell : cells) {
    carry += negate ? -cell : cell;
    limbs.push_back(static_cast<Limb>(carry));
    carry >>= 64;
  }
  limbs.push_back(static_cast<Limb>(carry));
  return carry < 0;
}

}  // namespace

void Accumulator::add_product(const Number& a, const Number& b) {
  const bool negative = a.negative != b.negative;
  (negative ? any_negative_ : any_positive_) = true;
  if (a.is_zero() || b.is_zero()) return;
  const int unit = a.exponent + b.exponent - 2 * (bits_in<AnyBits> - 1);
  const int lowest = unit >> 6;
  if (cells_.empty()) first_ = lowest;
  if (lowest < first_) {
    cells_.insert(cells_.begin(), first_ - lowest, 0);
    first_ = lowest;
  }
  std::size_t index = lowest - first_;
  cells_.resize(std::max(cells_.size(), index + product_limbs + 1));
  for (const Limb limb : std::bit_cast<std::array<Limb, product_limbs>>(multiply_wide(a.significand, b.significand))) {
    const Uint128 shifted = Uint128{limb} << (unit & 63);
    cells_[index] += negate_if<__int128>(negative, low_half(shifted));
    cells_[++index] += negate_if<__int128>(negative, high_half(shifted));
  }
}

Number Accumulator::total(Rounding rounding) const {
  std::vector<Limb> limbs;
  const bool negative = resolve(cells_, false, limbs);
  if (negative) resolve(cells_, true, limbs);
  while (!limbs.empty() && limbs.back() == 0) limbs.pop_back();
  if (limbs.empty()) return zero(any_negative_ && (!any_positive_ || rounding == Rounding::down));

  const int exponent = 64 * (first_ + static_cast<int>(limbs.size())) - 1;
  std::array<Limb, product_limbs> leading{};
  for (auto limb = leading.rbegin(); limb != leading.rend() && !limbs.empty(); ++limb, limbs.pop_back()) {
    *limb = limbs.back();
  }
  leading[0] |= std::any_of(limbs.begin(), limbs.end(), [](Limb limb) { return limb != 0; });
  return core::resize<AnyBits>(core::normalize(negative, exponent, std::bit_cast<Product>(leading)));
}

}  // namespace fpusim::ieee754::recommended
