// The functions of the standard's table 9.1, correctly rounded in every binary format and mode. They are built on MPFR,
// and so are a library of their own, fpusim_elementary.
//
//   const auto [bits, flags] = elementary::parse("f32_exp")->evaluate({0x3f800000}, Environment{});
#pragma once

#include "ieee754/operation.hpp"

namespace fpusim::ieee754::elementary {

std::span<const FunctionInfo> functions();

// As Operation::parse and Operation::known_names, with these functions too.
inline std::optional<Operation> parse(std::string_view name) {
  return Operation::parse(name, functions());
}

inline std::vector<std::string> known_names() {
  return Operation::known_names(functions());
}

}  // namespace fpusim::ieee754::elementary
