#include "ieee754/text/digits.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include "ieee754/core/round.hpp"

namespace fpusim::ieee754::text {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
using Limbs = std::array<std::uint64_t, bits_in<AnyBits> / 64>;

Integer to_integer(const AnyBits& bits) {
  const auto limbs = std::bit_cast<Limbs>(bits);
  Integer value;
  import_bits(value, limbs.rbegin(), limbs.rend());
  return value;
}

AnyBits to_bits(const Integer& value) {
  Limbs limbs{};
  export_bits(value, limbs.begin(), 64, false);
  return std::bit_cast<AnyBits>(limbs);
}

Integer power(int base, std::size_t exponent) {
  return pow(Integer(base), static_cast<unsigned>(exponent));
}

// By halves, which is much faster than digit by digit on long strings.
Integer read_integer(std::string_view digits) {
  if (digits.size() <= std::numeric_limits<std::uint64_t>::digits10) {
    std::uint64_t value = 0;
    for (const char digit : digits) value = value * 10 + (digit - '0');
    return value;
  }
  const std::size_t half = digits.size() / 2;
  return read_integer(digits.substr(0, digits.size() - half)) * power(10, half) +
         read_integer(digits.substr(digits.size() - half));
}

struct Scaled {
  Integer whole;
  bool inexact = false;
};

// Multiplies by powers of two and by one power of ten, which is costly and so is kept.
class Scale {
 public:
  explicit Scale(int tens) : tens_(tens), fives_(power(5, std::abs(tens))) {}

  Scaled apply(const Integer& value, int twos) const {
    const int shift = twos + tens_;
    const Integer product = tens_ < 0 ? value : value * fives_;
    Scaled result{shift < 0 ? product >> -shift : product << shift};
    result.inexact = static_cast<int>(lsb(product)) < -shift;
    if (tens_ < 0) {
      Integer left;
      divide_qr(Integer(result.whole), fives_, result.whole, left);
      result.inexact |= left != 0;
    }
    return result;
  }

 private:
  int tens_;
  Integer fives_;
};

// Rounded down, or one short of that: both logarithms are good to 2^-32, and exponents have fewer than 30 bits.
int decimal_exponent(int binary) {
  constexpr std::int64_t log10_of_2 = 1292913986;  // times 2^32
  return static_cast<int>((binary * log10_of_2 - (1 << 30)) >> 32);
}

int binary_exponent(int decimal) {
  constexpr std::int64_t log2_of_10 = 14267572527;  // times 2^32
  return static_cast<int>((decimal * log2_of_10 - (1 << 30)) >> 32);
}

// The exponent of the significand's lowest bit.
int unit_exponent(const core::Number<AnyBits>& x) {
  return x.exponent - (bits_in<AnyBits> - 1);
}

// Keeps `count` digits, fewer than there are. `sticky` tells of more beyond the last.
std::uint64_t truncate(Decimal& decimal, std::size_t count, bool sticky) {
  const char first = decimal.digits[count];
  sticky |= decimal.digits.find_first_not_of('0', count + 1) != std::string::npos;
  decimal.digits.resize(count);
  return (first >= '5' ? core::one_half : 0) | std::uint64_t{sticky || (first != '0' && first != '5')};
}

bool ends_odd(const Decimal& decimal) {
  return is_odd(decimal.digits.back() - '0');
}

void increment(Decimal& decimal) {
  for (std::size_t at = decimal.digits.size(); at-- > 0;) {
    if (++decimal.digits[at] <= '9') return;
    decimal.digits[at] = '0';
  }
  decimal.digits.front() = '1';
  ++decimal.exponent;
}

Decimal to_decimal(const Integer& whole, int tens) {
  std::string digits = whole.str();
  const int exponent = static_cast<int>(digits.size()) - 1 - tens;
  return {std::move(digits), exponent};
}

}  // namespace

core::Number<AnyBits> to_binary(Decimal decimal) {
  // No boundary of any rounding near this number has more digits than this, so the others need only be sticky.
  const std::size_t relevant = 4 * std::abs(decimal.exponent) + bits_in<AnyBits> + 8;
  const bool dropped = decimal.digits.size() > relevant && truncate(decimal, relevant, false) != 0;
  const int twos = bits_in<AnyBits> - binary_exponent(decimal.exponent);
  const Scale scale(decimal.exponent + 1 - static_cast<int>(decimal.digits.size()));
  const Scaled scaled = scale.apply(read_integer(decimal.digits), twos);
  const int top = static_cast<int>(msb(scaled.whole));
  const int excess = top + 1 - bits_in<AnyBits>;
  const bool sticky = dropped || scaled.inexact || static_cast<int>(lsb(scaled.whole)) < excess;
  return {to_bits(scaled.whole >> excess) | AnyBits(sticky), top - twos};
}

int digit_bound(const core::Number<AnyBits>& x) {
  const int lowest_one = unit_exponent(x) + static_cast<int>(lsb(to_integer(x.significand)));
  return decimal_exponent(x.exponent + 1) + 2 + std::max(0, -lowest_one);
}

Result<Decimal> rounded_digits(const core::Number<AnyBits>& x, int count, Rounding rounding) {
  const int computed = std::min(count, digit_bound(x));
  const int tens = computed - decimal_exponent(x.exponent);
  const Scaled scaled = Scale(tens).apply(to_integer(x.significand), unit_exponent(x));
  Decimal decimal = to_decimal(scaled.whole, tens);
  const std::uint64_t rest = truncate(decimal, computed, scaled.inexact);
  if (core::rounds_away(rounding, x.negative, ends_odd(decimal), rest)) increment(decimal);
  decimal.digits.resize(count, '0');
  return {std::move(decimal), rest != 0 ? flag::inexact : flag::none};
}

Decimal shortest_digits(const Format& format, const core::Number<AnyBits>& x) {
  const int last_place = std::max(x.exponent, format.min_exponent()) - format.fraction_width();
  const Integer significand = to_integer(x.significand) >> (last_place - unit_exponent(x));
  const bool ties_return = !bit_test(significand, 0);
  const bool closer_below = x.exponent > format.min_exponent() && (x.significand << 1) == 0;

  // In quarters of the last place, scaled so that a quarter is at least a hundred.
  const int tens = 2 - decimal_exponent(last_place - 2);
  const Scale scale(tens);
  const Scaled value = scale.apply(4 * significand, last_place - 2);
  const Scaled below = scale.apply(4 * significand - (closer_below ? 1 : 2), last_place - 2);
  const Scaled above = scale.apply(4 * significand + 2, last_place - 2);
  const Integer lowest = below.whole + (below.inexact || !ties_return ? 1 : 0);
  const Integer highest = above.whole - (above.inexact || ties_return ? 0 : 1);

  const Decimal all = to_decimal(value.whole, tens);
  for (std::size_t count = 1;; ++count) {
    Decimal decimal = all;
    const std::uint64_t rest = truncate(decimal, count, value.inexact);
    const Integer unit = power(10, all.digits.size() - count);
    const Integer down = value.whole / unit * unit;
    const bool down_reads_back = down >= lowest;
    const bool up_reads_back = down + unit <= highest;
    if (up_reads_back &&
        (!down_reads_back || core::rounds_away(Rounding::nearest_even, false, ends_odd(decimal), rest))) {
      increment(decimal);
    }
    if (down_reads_back || up_reads_back) return decimal;
  }
}

}  // namespace fpusim::ieee754::text
