// Stimulus is drawn from families of cases. Each is numbered, so that a run visits all its cases before any repeats.
#pragma once

#include <array>
#include <functional>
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

// A number, of a kind that encoding settles.
inline Datum datum_of(const Value& magnitude, bool negative) {
  return {Kind::normal, negative, magnitude};
}

}  // namespace fpusim::testbench::exact
