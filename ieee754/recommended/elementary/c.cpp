#include "ieee754/c/handle.hpp"
#include "ieee754/recommended/elementary/elementary.hpp"

std::span<const fpusim::ieee754::FunctionInfo> fpusim::ieee754::c::further_functions() {
  return elementary::functions();
}
