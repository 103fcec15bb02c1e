// Bit patterns that uniform random numbers would never hit.
#pragma once

#include "support/random.hpp"
#include "testbench/stimulus/value.hpp"

namespace fpusim::testbench::exact {

Integer noise(Random& random, int width);

// `width` bits that stress carry chains and leading-zero counters: runs, lone bits, lone holes, or noise.
Integer pattern(Random& random, int width);

// A pattern of `width` bits whose first is 1; zero if the width is.
Integer significand(Random& random, int width);

// For the tries of a search: a significand at first, then noise, which is less often a dead end.
Integer candidate(Random& random, int width, int tries);

// From `low` to `high`, and often at or near one of them. If that range is empty, `high`.
int favouring_ends(Random& random, int low, int high);

// A positive number of the grid, in any binade.
Value any_magnitude(Random& random, const Grid& grid);

}  // namespace fpusim::testbench::exact
