// What a C caller's fpusim_operation is.
#pragma once

#include "ieee754/c/bridge.hpp"
#include "ieee754/operation.hpp"

struct fpusim_operation {
  fpusim::ieee754::Operation operation;

  fpusim::ieee754::Operands read(const fpusim_bits* operands) const {
    fpusim::ieee754::Operands all;
    for (std::size_t index = 0; index < operation.operand_types().size(); ++index) {
      all[index] = std::bit_cast<fpusim::ieee754::AnyBits>(operands[index]);
    }
    return all;
  }
};

namespace fpusim::ieee754::c {

// None in libfpusim. libfpusim_elementary has its own definition, with the functions that need MPFR.
std::span<const FunctionInfo> further_functions();

}  // namespace fpusim::ieee754::c
