#pragma once

#include <cstdint>

#include "ieee754/operation.hpp"

namespace fpusim::testbench {

using Answer = ieee754::Result<ieee754::AnyBits>;

// One line of a vector file.
struct Vector {
  // How much the line says of the result. Its flags always count.
  enum class Says : std::uint8_t { bits, kind_of_nan, nothing };

  ieee754::Operands operands{};
  Answer expected;
  Says says = Says::bits;
  std::uint64_t line = 0;
};

}  // namespace fpusim::testbench
