// Stimulus is drawn from families of cases. Each is numbered, so that a run visits all its cases before any repeats.
#pragma once

#include <array>
#include <functional>
#include <numeric>
#include <optional>
#include <vector>

#include "support/random.hpp"
#include "testbench/stimulus/rounder.hpp"

namespace fpusim::testbench::exact {

using Data = std::array<Datum, 3>;

struct Family {
  int weight;  // its share of the vectors
  int size;
  std::function<Data(int index)> make;
};

// Cases chosen by the operands: their classes crossed, edges, subnormals, noise, and pairs to compare or divide.
std::vector<Family> operand_families(const ieee754::Operation& operation, Random& random);

// Cases solved for by their result.
std::vector<Family> result_families(const ieee754::Operation& operation, const Rounder& rounder, Random& random);

// The solvers aim at positive results. This shuffles the signs and the order of their operands, which changes no
// magnitude. The result has the sign `negative`, if that is given.
Data dressed(std::array<Value, 3> values, Way way, ieee754::Function function, Random& random,
             std::optional<bool> negative = {});

// A stride that shares no factor with the size visits every case, and one near the size over the golden ratio spreads
// even a short run evenly.
inline int spreading_stride(int size) {
  int stride = static_cast<int>(std::int64_t{size} * 618 / 1000);
  while (std::gcd(stride, size) != 1) ++stride;
  return stride;
}

// A number, of a kind that encoding settles.
inline Datum datum_of(const Value& magnitude, bool negative) {
  return {Kind::normal, negative, magnitude};
}

}  // namespace fpusim::testbench::exact
