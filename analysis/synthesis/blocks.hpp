// The pieces in which a design is synthesized: each slice, the register file, and the control that joins them.
// A piece is told by its module and parameters, so designs that share one share its synthesis.
#pragma once

#include <string>
#include <vector>

#include "rtl_model/fpu/sources.hpp"

namespace fpusim::analysis {

struct Block {
  struct Parameter {
    std::string name;
    std::string value;
  };

  // The logic of one cycle, with the register that ends it. The last of a block has none: it ends at the outputs.
  struct Cycle {
    std::string stages;  // "round + flag"
    std::string end;     // the register is the instance after_END
  };

  std::string name;      // "fma0.f64", "register_file" or "control"
  std::string unit;      // "fma", or the name
  std::string instance;  // its place in the top module
  std::string module;
  std::vector<Parameter> parameters;
  std::vector<Cycle> cycles;

  std::string identifier() const;  // the name, as Verilog allows it
};

// Control comes last. A bare cluster has no register file.
std::vector<Block> blocks_of(const pipeline::Design& design, rtl::Top top = rtl::Top::coprocessor);

}  // namespace fpusim::analysis
