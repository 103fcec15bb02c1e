// A slice is one datapath for one format. Each is described once, as a list of stages: the SystemC model makes a module
// of each, and evaluate() runs them on the spot.
#pragma once

#include "pipeline/stages/common.hpp"
#include "pipeline/stages/request.hpp"

namespace fpusim::pipeline {

struct StageDescription {
  using Function = void (*)(const PayloadStorage& in, PayloadStorage& out, const Settings& settings);

  std::string_view name;  // "align", or "normalize.count" for a part of a stage
  int registers;          // after it
  Layout output;
  Function run = nullptr;
  // With no register after it, a first half is one module with the second.
  bool is_first_half = false;
  // If set: the input goes round through `step`, once a cycle, until it is `done`.
  Function step = nullptr;
  bool (*done)(const PayloadStorage& in, const Settings& settings) = nullptr;

  std::string_view part() const { return name.substr(name.find('.') + 1); }
};

struct Answer {
  int port;
  isa::Register rd;
  std::uint8_t flags;
  isa::Value value;  // see to_register()
};

struct SliceDescription {
  Settings settings;
  void (*start)(const Request& request, PayloadStorage& operands) = nullptr;
  std::vector<StageDescription> stages;  // the first is the operand register, which `start` fills
  Answer (*finish)(const PayloadStorage& result) = nullptr;
  // With a late addend: puts it into the output of the stage after the operand register.
  void (*set_addend)(PayloadStorage& multiplied, isa::Value value, bool boxed) = nullptr;
};

// For a slice that has_slice() allows.
SliceDescription describe_slice(const Design& design, Unit unit, Path path, isa::FpFormat format);

}  // namespace fpusim::pipeline
