// The bins of deciding bits: one for each cell of an operation's crosses.
#pragma once

#include "testbench/coverage/bins.hpp"
#include "testbench/stimulus/cross.hpp"

namespace fpusim::testbench {

class CrossBins {
 public:
  CrossBins(Bins& bins, const ieee754::Operation& operation);

  // The operands are finite, with a subtraction's second negated.
  void sample(const exact::Values& operands);

 private:
  struct Table {
    const exact::Cross* cross;
    Bins::Group group;
  };

  Bins& bins_;
  std::vector<Table> tables_;
};

}  // namespace fpusim::testbench
