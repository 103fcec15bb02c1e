// Co-simulation: the SystemC FPU, the RTL, the golden records and the fast engine, held equal on every cycle.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "host/events/events.hpp"
#include "isa/record.hpp"
#include "pipeline/design/design.hpp"
#include "rtl_model/fpu/fpu_build.hpp"

namespace fpusim::testbench {

// How closely RTL must follow the model.
enum class Comparison : std::uint8_t {
  stages,   // every stage's output, and every pin
  pins,     // every pin in every cycle, whatever is inside
  results,  // every result and flag, whenever it comes; the events are then the fast engine's
};

struct CosimOptions {
  Comparison comparison = Comparison::stages;
  std::uint64_t seed = 1;                          // of the RTL's state at power-on, and of the stress
  bool stress = false;                             // random back-pressure, junk on idle pins, and flushes of a cluster
  std::optional<std::uint64_t> late_loads_from{};  // with stress: the first instruction whose load data may come late
  rtl::RtlChoice rtl{};
  std::filesystem::path vcd{};  // if set: receives the waveforms of model and RTL
};

// Loads are late only in the last third of a random program. The fast engine cannot predict late loads, so this
// leaves two thirds to check against it.
constexpr std::uint64_t usual_first_late_load(std::uint64_t instructions) {
  return instructions - instructions / 3;
}

// What a run compared.
struct CosimCounts {
  std::uint64_t cycles = 0;
  std::uint64_t stage_outputs = 0;
  std::uint64_t results = 0;    // against the golden records
  std::uint64_t unchecked = 0;  // results of records with unknown values
  rtl::Top top = rtl::Top::coprocessor;
  std::uint64_t flushes = 0;
  std::uint64_t flushed = 0;  // the program's operations that were in flight at a flush
};

// Runs the source to its end, on the coprocessor if the host is the simple one, and else on the bare cluster.
// Throws host::Mismatch at the first disagreement.
CosimCounts cosimulate(const pipeline::Design& design, isa::Source& source, host::Observers observers,
                       const CosimOptions& options);

}  // namespace fpusim::testbench
