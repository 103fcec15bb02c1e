// Includes every public header of the golden library, to show that all they need is installed.
#include <cstdio>

#include "ieee754/array.hpp"
#include "ieee754/decimal/decimal.hpp"
#include "ieee754/ieee754.hpp"
#include "ieee754/operation.hpp"
#include "ieee754/recommended/exceptions.hpp"
#include "ieee754/recommended/recommended.hpp"
#include "ieee754/text.hpp"

int main() {
  using namespace fpusim::ieee754;
  const auto third = divide(binary32, 0x3f800000, 0x40400000, {.rounding = Rounding::down});
  std::puts(to_shortest(*parse_format("f32"), third.value).c_str());
}
