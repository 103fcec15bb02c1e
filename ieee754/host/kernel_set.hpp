// What each instruction set's array code offers, and what it is told.
#pragma once

#include "ieee754/host/kernels.hpp"

namespace fpusim::ieee754::host {

// An environment, reduced by the integer code's own functions to what lanes apply without a branch. A 64-bit field is
// aligned to the left: a narrower lane takes its top bits.
struct Rules {
  // How the magnitudes of one sign are rounded.
  struct OfSign {
    // Added to the bits that are cut off an even magnitude, this carries exactly when the magnitude must go up by one.
    std::uint64_t increment;
    // The most that can follow a significand of all ones, in the binade under the least normal number, if it is tiny.
    std::uint64_t greatest_tiny_rest;
    bool overflows_to_infinity;
  };

  Rounding rounding;
  Profile profile;
  OfSign positive;
  OfSign negative;
  bool odd_inverts_increment;
  bool flush_to_zero;
  Flags flush_flags;
  bool denormals_are_zero;
  bool keeps_payloads;
  bool negative_default_nan;

  // Of a conversion to an integer: the flag of a rounded result, and the results of invalid operands.
  Flags rounded_integer_flags = flag::none;
  std::uint64_t integer_of_nan = 0;
  std::uint64_t integer_below_range = 0;
  std::uint64_t integer_above_range = 0;
};

Rules rules_of(const Environment& env);

// Returns how many elements it did. MXCSR must have its default modes.
using Kernel = std::size_t (*)(const Batch&, const Rules&);

struct KernelSet {
  static constexpr int formats = static_cast<int>(Element::i32);
  static constexpr int elements = static_cast<int>(Element::other);
  static constexpr int operations = static_cast<int>(Arithmetic::multiply_add) + 1;

  Kernel arithmetic[formats][operations] = {};
  Kernel conversions[elements][elements] = {};  // to, then from; null between two integers
};

extern const KernelSet avx2_kernels;
extern const KernelSet avx512_kernels;

}  // namespace fpusim::ieee754::host
