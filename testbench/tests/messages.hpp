// Checks on the wording of reports and errors.
#pragma once

#include <doctest/doctest.h>

#include <string>

#include "support/error.hpp"

namespace fpusim::testbench {

inline void check_has(const std::string& text, std::string_view part) {
  CHECK_MESSAGE(text.find(part) != std::string::npos, text, " lacks ", std::string{part});
}

template <class Action>
std::string error_from(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

}  // namespace fpusim::testbench
