#include "pipeline/timing/exact_exit.hpp"

#include <bit>
#include <cstdint>

#include "pipeline/design/cuts.hpp"

namespace fpusim::pipeline {
namespace {

// A number as odd × 2^zeros.
struct OddPart {
  isa::Value odd;
  int zeros;
  int width;  // of `odd`
};

OddPart odd_part(isa::Value number) {
  const auto low = static_cast<std::uint64_t>(number);
  const auto high = static_cast<std::uint64_t>(number >> 64);
  const int zeros = low != 0 ? std::countr_zero(low) : 64 + std::countr_zero(high);
  const int width = high != 0 ? 128 - std::countl_zero(high) : 64 - std::countl_zero(low);
  return {number >> zeros, zeros, width - zeros};
}

// A bit for each remainder by 63 that a square can leave.
constexpr std::uint64_t remainders_of_squares = [] {
  std::uint64_t remainders = 0;
  for (int root = 0; root < 63; ++root) remainders |= std::uint64_t{1} << (root * root % 63);
  return remainders;
}();

}  // namespace

std::optional<int> quotient_digits(isa::Value dividend, isa::Value divisor) {
  const OddPart a = odd_part(dividend);
  const OddPart b = odd_part(divisor);
  if (b.odd > a.odd || a.odd % b.odd != 0) return std::nullopt;
  return a.width - b.width + 1;
}

// An odd square is 1 more than a multiple of 8, and a square leaves only 16 of the remainders by 63.
bool may_have_exact_root(isa::Value significand) {
  const isa::Value odd = odd_part(significand).odd;
  return odd % 8 == 1 && (remainders_of_squares >> static_cast<int>(odd % 63) & 1) != 0;
}

std::optional<int> root_digits(isa::Value significand, int exponent) {
  const auto [odd, zeros, width] = odd_part(significand);
  if ((exponent + zeros) % 2 != 0 || !may_have_exact_root(significand)) return std::nullopt;
  const int digits = (width + 1) / 2;
  std::uint64_t root = 0;
  for (int bit = digits - 1; bit >= 0; --bit) {
    const std::uint64_t trial = root | std::uint64_t{1} << bit;
    if (isa::Value{trial} * trial <= odd) root = trial;
  }
  return isa::Value{root} * root == odd ? std::optional{digits} : std::nullopt;
}

int skipped_cycles(int digits, int precision, int bits_per_cycle) {
  // The remainder is tested in the cycle after the one that found the last digit.
  const int cycles = (digits + bits_per_cycle - 1) / bits_per_cycle + 1;
  return std::max(recurrence_cycles(precision, bits_per_cycle) - cycles, 0);
}

}  // namespace fpusim::pipeline
