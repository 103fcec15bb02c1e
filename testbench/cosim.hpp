// Co-simulation: the SystemC FPU, the RTL, the golden records and the fast engine, held equal on every cycle.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>

#include "isa/record.hpp"
#include "pipeline/design.hpp"
#include "pipeline/events.hpp"

namespace fpusim::testbench {

// How closely RTL must follow the model.
enum class Comparison : std::uint8_t {
  stages,   // every stage's output, and every pin
  pins,     // every pin in every cycle, whatever is inside
  results,  // every result and flag, whenever it comes; the events are then the fast engine's
};

struct CosimOptions {
  Comparison comparison = Comparison::stages;
  std::optional<std::uint64_t> stress_seed;      // if set: random back-pressure, and junk on idle pins
  std::filesystem::path rtl;                     // if set: a folder with an edited copy of the RTL
  std::filesystem::path vcd;                     // if set: receives the waveforms of model and RTL
  std::function<void(std::string_view)> notify;  // receives a line for each step of building the RTL
};

// What a run compared.
struct CosimCounts {
  std::uint64_t cycles = 0;
  std::uint64_t stage_outputs = 0;
  std::uint64_t results = 0;    // against the golden records
  std::uint64_t unchecked = 0;  // results of records with unknown values
};

// Runs the source to its end. Throws pipeline::Mismatch at the first disagreement.
CosimCounts cosimulate(const pipeline::Design& design, isa::Source& source, pipeline::Observers observers,
                       const CosimOptions& options);

}  // namespace fpusim::testbench
