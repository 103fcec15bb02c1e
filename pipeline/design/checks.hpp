// What holds between keys.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/design/design.hpp"

namespace fpusim::pipeline {

struct Impossibility {
  std::string reason;
  std::vector<std::string> keys;  // those that conflict
};

std::optional<Impossibility> find_impossibility(const Design& design);

// Whether div.latency gives the cycles of every format that the divider has.
bool has_fixed_divide_latency(const Design& design);

// Why a key, or its entry for one format, makes no difference to this design. Empty if it does make one.
std::string why_unused(const Design& design, std::string_view key, std::optional<isa::FpFormat> format);

}  // namespace fpusim::pipeline
