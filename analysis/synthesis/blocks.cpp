#include "analysis/synthesis/blocks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pipeline/stages/slices.hpp"

namespace fpusim::analysis {
namespace {

using pipeline::SlicePlace;

Block::Parameter parameter(const char* name, auto value) {
  return {name, std::to_string(static_cast<int>(value))};
}

std::vector<Block::Parameter> slice_parameters(const pipeline::Design& design, const SlicePlace& place) {
  return {{"Design", design_literal(design_of_slice(design, place))},
          parameter("Unit", place.unit),
          parameter("Path", place.path),
          parameter("Format", place.format)};
}

std::vector<Block::Cycle> cycles_of(const pipeline::SliceDescription& slice) {
  std::vector<Block::Cycle> cycles(1);
  for (const pipeline::StageDescription& stage : slice.stages) {
    if (stage.is_first_half && stage.registers == 0) continue;
    std::string& stages = cycles.back().stages;
    stages += fmt::format("{}{}", stages.empty() ? "" : " + ", stage.name == "issue" ? "operands" : stage.name);
    if (stage.registers == 0) continue;
    cycles.back().end = stage.part();
    cycles.emplace_back();
  }
  if (cycles.back().stages.empty()) cycles.back().stages = "result";
  return cycles;
}

}  // namespace

std::string Block::identifier() const {
  std::string text = name;
  std::ranges::replace(text, '.', '_');
  return text;
}

std::vector<Block> blocks_of(const pipeline::Design& design, rtl::Top top) {
  std::vector<Block> blocks;
  for (const SlicePlace& place : slices_of(design)) {
    blocks.push_back({place.name(), std::string{pipeline::unit_names[static_cast<int>(place.unit)]},
                      rtl::instance_of(place, top), "fpu_slice", slice_parameters(design, place),
                      cycles_of(describe_slice(design, place.unit, place.path, place.format))});
  }
  const std::vector file{parameter("Flen", design.architecture.flen()), parameter("Reads", 3 * design.slots()),
                         parameter("Writes", design.fpu.write_ports + 1), parameter("Bypass", design.fpu.bypass)};
  if (top == rtl::Top::coprocessor) {
    blocks.push_back(
        {"register_file", "register_file", "u_register_file", "fpu_register_file", file, {{"read and write", ""}}});
  }
  std::vector<Block::Parameter> all;
  for (const pipeline::Parameter& one : parameters_of(design)) all.push_back({one.rtl_name(), one.literal()});
  blocks.push_back({"control", "control", "", module_of(top), all, {{"issue and write-back", ""}}});
  return blocks;
}

}  // namespace fpusim::analysis
