// Operands for an operation that has a decimal operand or result: ties and near ties, runs of nines and zeros,
// cancellation, exact quotients and roots, cohorts, both ends of the range, and non-canonical encodings.
#pragma once

#include "ieee754/operation.hpp"
#include "support/random.hpp"

namespace fpusim::testbench {

ieee754::Operands decimal_operands(const ieee754::Operation& operation, Random& random);

}  // namespace fpusim::testbench
