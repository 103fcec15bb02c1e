// Single-point mutants of the FPU's RTL. They all go into one copy of it, each behind a test of the environment
// variable MUTANT, so that one build serves for hundreds.
#pragma once

#include <string>
#include <vector>

#include "rtl_model/verilator/verilated.hpp"

namespace fpusim::testbench {

struct Mutant {
  int number;  // from 1; MUTANT=0 is the RTL unchanged
  std::string file;
  int line;
  std::string change;  // the operator and its replacement, with the text around them: "a [&& => ||] b"
};

struct MutatedRtl {
  std::vector<rtl::SourceFile> files;
  std::vector<Mutant> mutants;
};

// Changes one operator in `one_in`, of those in assignments and conditions. The choice follows from the text around
// each, so an edit elsewhere leaves it as it was.
MutatedRtl mutate(std::vector<rtl::SourceFile> files, unsigned one_in);

}  // namespace fpusim::testbench
