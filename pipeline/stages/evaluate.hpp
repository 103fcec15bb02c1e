// One instruction through a design's stages, at once and with no simulation kernel.
//
//   const auto outcome = evaluate(Design{}, 0x02c58553, {one, two, 0});  // fadd.d fa0, fa1, fa2, rne
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "pipeline/design/design.hpp"

namespace fpusim::pipeline {

struct Outcome {
  isa::Value result;   // the whole of rd
  std::uint8_t flags;  // in fflags order

  bool operator==(const Outcome&) const = default;
};

// What a stage handed on, field by field, the values in hex.
struct StageOutput {
  struct Field {
    std::string name;
    int width;
    std::string value;
  };

  std::string stage;
  std::vector<Field> fields;
};

// `operands` are the whole registers rs1, rs2 and rs3; a dynamic rounding mode means nearest-even. Gives nothing for
// an instruction that the design refuses, and for loads, stores and CSR accesses. `outputs` receives each stage's.
std::optional<Outcome> evaluate(const Design& design, std::uint32_t word, const std::array<isa::Value, 3>& operands,
                                std::vector<StageOutput>* outputs = nullptr);

}  // namespace fpusim::pipeline
