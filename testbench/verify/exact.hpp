// Measures a result against the exact one, by doing the operation again in a much wider format.
#pragma once

#include <optional>
#include <vector>

#include "ieee754/operation.hpp"

namespace fpusim::testbench::verify {

class ExactResult {
 public:
  // There is one for an operation that rounds to a binary format, unless no format is wider than that.
  static std::optional<ExactResult> of(const ieee754::Operation& operation);

  // How far `value` is from the exact result, in units of that result's last place: positive if further from zero.
  // A distance that is not zero, or not one half, never reads as such. NaN unless both are finite.
  double ulps(const ieee754::Operands& operands, const ieee754::Environment& env, const ieee754::AnyBits& value) const;

 private:
  ExactResult() = default;

  ieee754::Format format_;
  ieee754::Format wide_;
  std::vector<std::optional<ieee754::Operation>> widen_operand_;
  std::vector<ieee754::Operation> steps_;  // indexed by Stage
};

}  // namespace fpusim::testbench::verify
