// Finds the loops among the instructions that ran, from their branches. It needs no debug information.
#pragma once

#include <cstddef>
#include <vector>

#include "analysis/profile/executed.hpp"

namespace fpusim::analysis {

// Instructions are named by their indices in the profile.
struct Loop {
  std::size_t header = 0;         // where each pass begins
  std::vector<std::size_t> body;  // in order of address, with the inner loops but not the callees
  int depth = 0;                  // how many loops enclose it
  bool has_inner_loops = false;
  bool has_calls = false;
  std::vector<std::size_t> usual_path{};  // of one pass, from the header; empty if there are inner loops or calls
};

// An inner loop comes before the one that encloses it.
std::vector<Loop> find_loops(const Profile& profile, const isa::Symbols& symbols);

}  // namespace fpusim::analysis
