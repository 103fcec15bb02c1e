// A design's area and clock period: in all, by unit and by stage.
#pragma once

#include "analysis/synthesis/flow.hpp"
#include "support/json.hpp"

namespace fpusim::analysis {

struct Synthesis {
  struct Part {
    std::string name;
    Cost cost;
    std::vector<Part> parts{};  // a unit's blocks, and a block's stages
  };

  Cost cost;
  std::string critical;  // "align of fma0.f64"
  std::vector<Part> units;

  std::string text() const;
  Json json() const;
};

// The design whose coprocessor stands for this one's FPU. A host that drives a bare cluster has registers and hazard
// checks of its own, whose cost is unknown; it is given the coprocessor that has as many ports, or else the widest.
pipeline::Design hardware_of(pipeline::Design design);

// `only` is empty, or names a unit such as "fma" or one of its blocks such as "fma.f64". Throws InputError.
Synthesis synthesize(const pipeline::Design& design, const Flow& flow, std::size_t threads,
                     const std::string& only = "");

// The netlist whose cost that gives, as an AIGER file in the cache.
std::filesystem::path map_to_gates(const pipeline::Design& design, rtl::Top top, const Flow& flow, std::size_t threads);

}  // namespace fpusim::analysis
