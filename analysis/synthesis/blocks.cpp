#include "analysis/synthesis/blocks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pipeline/stages/slices.hpp"
#include "pipeline/timing/rules.hpp"

namespace fpusim::analysis {
namespace {

using pipeline::Path;
using pipeline::SlicePlace;
using pipeline::Unit;

rtl::Parameter parameter(const char* name, auto value) {
  return {name, std::to_string(static_cast<int>(value))};
}

// As unit.sv sets them, but leaving out those that the slice ignores.
std::vector<rtl::Parameter> slice_parameters(const pipeline::Design& design, const SlicePlace& place) {
  const isa::Architecture& has = design.architecture;
  const bool divides = place.unit == Unit::div;
  std::vector parameters{parameter("Unit", place.unit),
                         parameter("Path", place.path),
                         parameter("Format", place.format),
                         parameter("Latency", divides ? divide_latency(design.div, place.format)
                                                      : design.pipelined(place.unit).latency[place.format]),
                         parameter("FlushSubnormals", has.flush_subnormals && place.unit != Unit::misc),
                         parameter("Xlen", has.xlen),
                         parameter("Flen", has.flen()),
                         parameter("DataWidth", pipeline::data_width(has))};
  if (divides) {
    parameters.push_back(parameter("BitsPerCycle", design.div.bits_per_cycle));
    parameters.push_back(parameter("EarlyExitLatency", design.div.early_exit_latency));
  } else if (place.unit == Unit::fma && design.addend_delay > 0) {
    parameters.push_back(parameter("AddendDelay", design.addend_delay));
    parameters.push_back(parameter("WritePorts", design.fpu.write_ports));
  } else if (place.path == Path::to_float) {
    int converts = 0;
    for (int format = 0; format < isa::fp_format_count; ++format) {
      converts |= has_slice(design, place.unit, place.path, static_cast<isa::FpFormat>(format)) << format;
    }
    parameters.push_back(parameter("Converts", converts));
  }
  return parameters;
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

std::vector<Block> blocks_of(const pipeline::Design& design) {
  std::vector<Block> blocks;
  for (const SlicePlace& place : slices_of(design)) {
    blocks.push_back({place.name(), std::string{pipeline::unit_names[static_cast<int>(place.unit)]},
                      rtl::instance_of(place), "slice", slice_parameters(design, place),
                      cycles_of(describe_slice(design, place.unit, place.path, place.format))});
  }
  const std::vector file{parameter("Flen", design.architecture.flen()), parameter("Reads", 3 * design.host.issue_width),
                         parameter("Writes", design.fpu.write_ports + 1), parameter("Bypass", design.fpu.bypass)};
  blocks.push_back(
      {"register_file", "register_file", "u_register_file", "register_file", file, {{"read and write", ""}}});
  blocks.push_back({"control", "control", "", "fpu", rtl::parameters_of(design), {{"issue and write-back", ""}}});
  return blocks;
}

}  // namespace fpusim::analysis
