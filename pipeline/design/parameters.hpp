// The RTL's parameters: one for each key of the FPU, with a name that follows from the key's.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "pipeline/design/units.hpp"

namespace fpusim::pipeline {

struct Parameter {
  enum class Type : std::uint8_t { number, flag, by_format };

  std::string name;  // "fma_latency": FmaLatency on a top module, and fma_latency() in the package
  Type type;
  std::vector<int> values;  // one, or one for each format
  std::string description;

  std::string rtl_name() const;
  // The name by which tools set the parameter. If the RTL has two names for it, this is the one from fpusim 0.1.0.
  std::string released_name() const;
  std::string literal() const;  // as a tool's command line takes it
  bool operator==(const Parameter&) const = default;
};

std::vector<Parameter> parameters_of(Design design);
// The released name of the parameter that a key sets. fpu.extensions sets several, and so has none.
std::string released_name_of(const std::string& key);

// All of them as one literal, a byte for each value and the first lowest: the parameter Design of the inner modules.
std::string design_literal(const Design& design);

// The default design, but for the keys that shape this slice. Designs that differ in others share its synthesis.
Design design_of_slice(Design design, const SlicePlace& place);

// "early_exit" gives "EarlyExit".
std::string camel_case(std::string_view name);

}  // namespace fpusim::pipeline
