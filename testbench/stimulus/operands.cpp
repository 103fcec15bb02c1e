#include "testbench/stimulus/operands.hpp"

#include <algorithm>
#include <utility>

namespace fpusim::testbench {

// The positive number whose first 1 has the weight 2^exponent, cut short and clamped to what the format holds.
Bits Operands::encode(Bits digits, int exponent) const {
  if (digits == 0) return 0;
  const int p = layout_.precision;
  const int excess = bit_length(digits) - p;
  const Bits aligned = excess > 0 ? digits >> excess : digits << -excess;
  const int above_minimum =
      std::clamp(exponent, layout_.min_subnormal_exponent(), layout_.max_exponent()) - layout_.min_exponent();
  // The leading 1 adds the last 1 to the biased exponent.
  return above_minimum < 0 ? aligned >> -above_minimum : (static_cast<Bits>(above_minimum) << (p - 1)) + aligned;
}

Bits Operands::with_any_sign(Bits magnitude) {
  return random_.one_in(2) ? magnitude | layout_.sign_bit() : magnitude;
}

// A finite number of the same sign, a `distance_width`-bit count of steps away.
Bits Operands::neighbour(Bits value, int distance_width) {
  if (distance_width == 0) return value;
  const Bits distance = significand(random_, distance_width);
  const Bits magnitude = value & ~layout_.sign_bit();
  const Bits moved = random_.one_in(2) ? magnitude + distance : magnitude - distance;
  return moved < layout_.infinity() ? (value & layout_.sign_bit()) | moved : value;
}

template <std::size_t count>
std::array<Bits, count> Operands::with_specials(std::array<Bits, count> operands) {
  if (!random_.one_in(6)) return operands;
  for (Bits& operand : operands) {
    if (!random_.one_in(3)) operand = special();
  }
  return operands;
}

Bits Operands::special() {
  const Bits min_normal = bit(layout_.precision - 1);
  const Bits infinity = layout_.infinity();
  const Bits quiet = min_normal / 2;
  const Bits payload = pattern(random_, layout_.precision - 2);
  return with_any_sign(random_.pick<Bits>({0, 0, 0, infinity, infinity, infinity | quiet | payload,
                                           infinity | std::max<Bits>(payload, 1), 1, min_normal - 1, min_normal,
                                           infinity - 1, encode(1, 0)}));
}

Bits Operands::ordinary() {
  const int reach = std::min(layout_.max_exponent() / 4, 6);
  const Bits digits = bit(layout_.precision - 1) | random_.bits(layout_.precision - 1);
  return with_any_sign(encode(digits, random_.between(-reach, reach)));
}

Bits Operands::any() {
  if (random_.one_in(6)) return special();
  const Bits digits = significand(random_, layout_.precision);
  return with_any_sign(encode(digits, edge_exponent(layout_)));
}

// Where a format's behaviour changes, one step outside its range included, or else anywhere.
int Operands::edge_exponent(Layout layout) {
  switch (random_.below(9)) {
    case 0:
    case 1: return layout.min_exponent() + random_.pick({-2, -1, -1, -1, 0, 0, 1});
    case 2: return layout.max_exponent() + random_.pick({-1, 0, 0, 0, 1});
    case 3: return layout.min_subnormal_exponent() + random_.between(-2, 1);
    case 4: return layout.min_exponent() + random_.between(-layout.precision - 1, layout.precision);
    case 5:
    case 6: return random_.between(layout.min_exponent(), layout.max_exponent());
    default: return random_.between(-4, 4);
  }
}

// For a product or quotient, which can also lie far outside the range, or be a tie by being subnormal.
int Operands::result_exponent(int significant_bits) {
  if (random_.one_in(8)) return layout_.min_subnormal_exponent() + significant_bits - random_.pick({1, 2, 2, 3});
  if (random_.one_in(12)) return random_.between(2 * layout_.min_subnormal_exponent(), 2 * layout_.max_exponent() + 1);
  return edge_exponent(layout_);
}

// The exponent of one operand of two, if the other is normal whenever this one is from `low` to `high`.
// Mostly both are normal, since a subnormal loses the last of the bits that were chosen for it.
int Operands::first_exponent(int low, int high) {
  low = std::max(low, layout_.min_exponent());
  high = std::min(high, layout_.max_exponent());
  if (low <= high && !random_.one_in(5)) return random_.between(low, high);
  const int beyond = random_.between(0, layout_.precision - 1);
  return random_.one_in(2) ? low - beyond : high + beyond;
}

Operands::Pair Operands::for_add() {
  const int p = layout_.precision;
  const bool at_overflow = random_.one_in(16);
  const int exponent = at_overflow ? layout_.max_exponent() : edge_exponent(layout_);
  const Bits a = with_any_sign(encode(at_overflow ? ones(p) : significand(random_, p), exponent));
  Bits b = 0;
  if (random_.one_in(4)) {
    b = neighbour(a ^ layout_.sign_bit(), random_.between(0, p));
  } else {
    const int far = random_.between(0, 2 * layout_.max_exponent());
    const int near = random_.between(0, p + 3);
    const int distance = random_.pick({near, near, near, near, p, p + 1, far});
    // A carry or a borrow moves the rounding point by one place.
    const int kept = p - distance + random_.pick({-1, 0, 0, 1});
    b = with_any_sign(encode(significand_rounding_at(random_, p, kept), exponent - distance));
  }
  return with_specials(random_.one_in(2) ? Pair{a, b} : Pair{b, a});
}

Bits Operands::short_significand(int significant_bits) {
  const int length = std::clamp(significant_bits, 1, layout_.precision);
  return (significand(random_, length) | 1) << (layout_.precision - length);
}

Operands::Factors Operands::factors() {
  const int p = layout_.precision;
  Bits a = significand(random_, p);
  Bits b = significand(random_, p);
  switch (random_.below(6)) {
    case 0: {  // so few bits that the product is exact or a tie
      const int total = random_.one_in(3) ? random_.between(2, p + 1) : p + random_.between(1, 2);
      const int share = random_.between(1, total - 1);
      a = short_significand(share);
      b = short_significand(total - share);
      break;
    }
    case 1:
    case 2: return factors_ending_in(rounding_tail(random_, p - 1));
    case 3:  // the product is next to a power of two, so rounding may carry into the exponent
      b = std::min(scaled_quotient(1, a, 2 * p - 1) + (random_.one_in(4) ? 1 : 0), ones(p));
      break;
    default: break;
  }
  return factors_of(a, b);
}

// The last precision - 1 bits of the product are those of `tail`.
Operands::Factors Operands::factors_ending_in(Bits tail) {
  const int p = layout_.precision;
  const Bits a = significand(random_, p) | 1;
  return factors_of(a, bit(p - 1) | (tail * inverse(a) & ones(p - 1)));
}

Operands::Factors Operands::factors_of(Bits a, Bits b) {
  const int p = layout_.precision;
  if (random_.one_in(2)) std::swap(a, b);
  return {a, b, p - 2 + bit_length(product_from(a, b, p - 1)), trailing_zeros(a) + trailing_zeros(b)};
}

Operands::Pair Operands::encode_factors(const Factors& product, int exponent) {
  const int sum = exponent - (product.first - 2 * (layout_.precision - 1));
  const int of_a = first_exponent(sum - layout_.max_exponent(), sum - layout_.min_exponent());
  return {with_any_sign(encode(product.a, of_a)), with_any_sign(encode(product.b, sum - of_a))};
}

Operands::Pair Operands::for_multiply() {
  const Factors product = factors();
  return with_specials(encode_factors(product, result_exponent(product.first - product.last + 1)));
}

// A number to take from the product, made from its bits.
Bits Operands::addend_for(const Factors& product, int exponent) {
  const int p = layout_.precision;
  const int dropped = product.first + 1 - p;
  if (random_.one_in(4)) {  // turns the bits that rounding drops into a chosen tail
    const Bits excess = (product.a * product.b - rounding_tail(random_, dropped)) & ones(dropped);
    return encode(excess, exponent - product.first + bit_length(excess) - 1);
  }
  const Bits head = encode(product_from(product.a, product.b, dropped), exponent);
  const int distance_width = random_.between(0, p);
  return neighbour(head, random_.pick({0, 1, distance_width, distance_width}));
}

Operands::Triple Operands::for_multiply_add() {
  const int p = layout_.precision;
  // To cancel more than the addend's own length, the product must go on with a run of zeros or of ones.
  const bool cancels_deeply = random_.one_in(7);
  const Bits residue = significand(random_, random_.between(1, p - 1));
  const Factors product = cancels_deeply ? factors_ending_in(random_.one_in(2) ? residue : -residue) : factors();
  const int exponent = result_exponent(product.first - product.last + 1);
  if (cancels_deeply || random_.one_in(3)) {
    const auto [a, b] = encode_factors(product, exponent);
    const Bits opposite = ~(a ^ b) & layout_.sign_bit();
    const Bits nearest = (product_from(product.a, product.b, product.first - p) + 1) / 2;
    const Bits addend =
        cancels_deeply ? encode(nearest, exponent + bit_length(nearest) - p) : addend_for(product, exponent);
    return with_specials(Triple{a, b, addend ^ opposite});
  }
  // How far the addend lies above the product. The larger of the two gets the exponent that was chosen.
  const int near = random_.between(-2 * p - 3, p + 3);
  const int far = random_.between(-2 * layout_.max_exponent(), 2 * layout_.max_exponent());
  const int distance = random_.pick({near, near, near, near, near, p, p + 1, far});
  const int product_exponent = exponent - std::max(distance, 0);
  const auto [a, b] = encode_factors(product, product_exponent);
  const Bits digits = random_.one_in(16) ? 0 : significand_rounding_at(random_, p, p + distance);
  return with_specials(Triple{a, b, with_any_sign(encode(digits, product_exponent + distance))});
}

Operands::Pair Operands::for_divide() {
  const int p = layout_.precision;
  Bits a = significand(random_, p);
  Bits b = significand(random_, p);
  int quotient_bits = p;
  switch (random_.below(6)) {
    case 0: {  // exact
      quotient_bits = random_.between(1, p);
      b = short_significand(random_.between(1, p + 1 - quotient_bits));
      const Bits quotient = short_significand(quotient_bits);
      a = product_from(quotient, b, p - 1);
      break;
    }
    case 1:
    case 2: {  // quotient * b = a * 2^(p+1) + a tiny remainder: all but exact, or all but a tie
      b |= 1;
      const Bits quotient = static_cast<Bits>(random_.between(-8, 8)) * inverse(b) & ones(p + 1);
      a = std::max<Bits>((product_from(quotient, b, p) + 1) / 2, 1);
      break;
    }
    case 3: a = b + static_cast<Bits>(random_.between(-1, 1)); break;  // next to a power of two
    default: break;
  }
  const int difference = result_exponent(quotient_bits) + (encode(a, 0) < encode(b, 0) ? 1 : 0);
  const int of_a = first_exponent(difference + layout_.min_exponent(), difference + layout_.max_exponent());
  return with_specials(Pair{with_any_sign(encode(a, of_a)), with_any_sign(encode(b, of_a - difference))});
}

Bits Operands::for_square_root() {
  const int p = layout_.precision;
  Bits square = 0;
  int shift = 0;  // the root of square * 2^shift is the one aimed at
  switch (random_.below(4)) {
    case 0: return any();
    case 1: {  // exact
      const Bits root = significand(random_, random_.between(1, (p + 1) / 2));
      square = root * root;
      break;
    }
    case 2: {  // root^2 = square * 2^shift + a tiny remainder: all but exact, or with one more bit all but a tie
      const int width = p + random_.between(0, 1);
      shift = 2 * width - p;
      const Bits found = modular_root(static_cast<Bits>(8 * random_.between(-64, 64) + 1), shift);
      const Bits root = (found & bit(width - 1)) != 0 ? found : -found & ones(width);
      square = (product_from(root, root, shift - 1) + 1) / 2;
      break;
    }
    default: square = significand(random_, p); break;
  }
  const int odd = (bit_length(square) - 1 + shift) & 1;
  const Bits value = encode(square, (edge_exponent(layout_) & ~1) + odd);
  return neighbour(value, random_.one_in(5) ? 1 : 0);
}

Operands::Pair Operands::for_compare() {
  const Bits a = any();
  const Bits one_bit_changed = a ^ bit(random_.between(0, layout_.exponent_width + layout_.precision - 1));
  const Bits next = neighbour(a, 1);
  const Bits other = any();
  return with_specials(Pair{a, random_.pick({a, a ^ layout_.sign_bit(), next, one_bit_changed, other, other})});
}

Bits Operands::for_conversion_to(Layout destination) {
  if (random_.one_in(4)) return any();
  const int exponent = edge_exponent(destination);
  // Tininess after rounding is judged at full precision, so that rounding point matters to a subnormal too.
  const int lost = random_.one_in(4) ? 0 : std::max(destination.min_exponent() - exponent, 0);
  const Bits digits = significand_rounding_at(random_, layout_.precision, destination.precision - lost);
  return with_any_sign(encode(digits, exponent));
}

Bits Operands::for_conversion_to_integer(int width) {
  if (random_.one_in(6)) return any();
  const int inside = random_.between(0, width);
  const int near_one = random_.between(-2, 1);
  const int at_limit = width - random_.between(0, 2);
  const int wrapping = width + random_.between(0, layout_.precision + 1);
  const int exponent =
      random_.pick({inside, inside, inside, near_one, near_one, at_limit, at_limit, at_limit, wrapping});
  return with_any_sign(encode(significand_rounding_at(random_, layout_.precision, exponent + 1), exponent));
}

std::uint64_t Operands::for_conversion_from_integer(int width) {
  const int any_length = random_.between(1, width);
  const int at_overflow = std::min(layout_.max_exponent() + 1, width);
  const int length = random_.pick({any_length, any_length, any_length, width - 1, width, at_overflow});
  const Bits magnitude = random_.one_in(24) ? 0 : significand_rounding_at(random_, length, layout_.precision);
  return static_cast<std::uint64_t>((random_.one_in(2) ? magnitude : -magnitude) & ones(width));
}

}  // namespace fpusim::testbench
