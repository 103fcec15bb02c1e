// For a test case that needs something which a machine may lack. CTest shows it as skipped, with what it needs.
//
//   TEST_CASE("our log is Spike's" * needs_variable("FPUSIM_SPIKE")) { ... }
#pragma once

#include <doctest/doctest.h>

#include <cstdlib>

struct Need {
  const char* what;
  bool is_met;

  void fill(doctest::detail::TestCase& test) const {
    test.m_description = what;
    test.m_skip = !is_met;
  }
};

inline Need needs(const char* what, bool is_met) {
  return {what, is_met};
}

inline Need needs_variable(const char* name) {
  const char* value = std::getenv(name);
  return {name, value != nullptr && *value != '\0'};
}
