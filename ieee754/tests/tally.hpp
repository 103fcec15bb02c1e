// Counts the cases of a campaign, and describes the first few that differ.
#pragma once

#include <doctest/doctest.h>

#include <cstdlib>

#include "ieee754/tests/operands.hpp"
#include "ieee754/text.hpp"

namespace fpusim::ieee754::test {

// FPUSIM_TEST_SCALE=N makes every campaign N times longer.
inline int scale() {
  const char* text = std::getenv("FPUSIM_TEST_SCALE");
  return text == nullptr ? 1 : std::max(1, std::atoi(text));
}

// Whether a campaign over all operands also takes each in every mode.
inline bool exhaustive() {
  return scale() >= 10;
}

inline std::string describe(const Result<AnyBits>& result, int width) {
  return hex_digits(result.value, width) + " flags " + hex_digits(result.flags, 8);
}

inline std::string describe(const Operation& operation, const Operands& operands, const Environment& env) {
  std::string text = operation.name();
  const AnyBits* operand = operands.data();
  for (const Type& type : operation.operand_types()) text += ' ' + hex_digits(*operand++, type.width);
  text += " in environment";
  for (const char field : std::bit_cast<std::array<char, sizeof env>>(env)) text += ' ' + std::to_string(field);
  return text;
}

class Tally {
 public:
  void expect(const Operation& operation, const Operands& operands, const Environment& env, const Result<AnyBits>& got,
              const Result<AnyBits>& expected) {
    const int width = operation.result_type().width;
    expect(got == expected, [&] {
      return describe(operation, operands, env) + ": " + describe(got, width) + ", not " + describe(expected, width);
    });
  }

  template <class Describe>
  void expect(bool right, const Describe& complaint) {
    constexpr int worth_showing = 10;
    ++cases_;
    if (!right && ++wrong_ <= worth_showing) FAIL_CHECK(complaint());
  }

  // For cases that were compared in bulk.
  void add_right(long count) { cases_ += count; }

  void finish() const {
    if (scale() > 1) MESSAGE(cases_, " cases");
    CHECK(cases_ > 0);
    CHECK(wrong_ == 0);
  }

 private:
  long cases_ = 0;
  long wrong_ = 0;
};

}  // namespace fpusim::ieee754::test
