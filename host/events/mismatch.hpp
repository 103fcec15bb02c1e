#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "isa/record.hpp"

namespace fpusim::host {

// The first disagreement between two implementations, which ends a run: exit status 1.
// The events before the disagreement have reached the observers.
struct Mismatch : std::runtime_error {
  struct Side {
    std::string name;  // "model", "RTL", "golden" or "fast engine"
    std::string value;
  };

  // `place` is "stage align of fma0.f64", "pins" or "result"; `field` is a payload's field or a pin.
  Mismatch(const std::string& place, std::string field_name, Side reference, Side other)
      : std::runtime_error(place),
        field(std::move(field_name)),
        expected(std::move(reference)),
        got(std::move(other)) {}

  std::string field;
  Side expected;
  Side got;
  std::string stage;  // "align", if the place is a stage
  std::uint64_t cycle = 0;
  std::optional<isa::Record> record;     // the instruction at fault, where there is one
  std::uint64_t instruction_number = 0;  // of that record in the run, from 0
};

struct NumberedRecord {
  isa::Record record;
  std::uint64_t number = 0;  // in the run, from 0
};

// Names the instruction at fault, if there is one.
inline Mismatch blame(Mismatch mismatch, const NumberedRecord* culprit) {
  if (culprit != nullptr) {
    mismatch.record = culprit->record;
    mismatch.instruction_number = culprit->number;
  }
  return mismatch;
}

}  // namespace fpusim::host
