// What a sweep covers: programs, and every combination of the values of some keys.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "isa/program.hpp"
#include "pipeline/design/config.hpp"
#include "traces/replay/region.hpp"

namespace fpusim::analysis::sweep {

struct Axis {
  std::string key;  // a design's key, or "config" for the presets and files to start from
  std::vector<std::string> values;
  std::string place;  // where it was given, to start a message with

  // Both throw InputError. A value may be a range such as 1..8, a {table} or a [list].
  void add_value(std::string_view text);
  void add_values(std::string_view text);  // "V1,V2"
};

// From "KEY=V1,V2". Throws InputError.
Axis parse_axis(const std::string& text);

struct Plan {
  std::vector<std::string> programs;
  isa::ProgramOptions program;
  traces::RegionOptions region;
  std::string config = "default";
  std::vector<pipeline::Setting> settings;
  std::vector<Axis> axes;
  bool synthesize = false;

  // Adds an axis. Throws InputError if it overrides an earlier one, or the sweep grows too large.
  void vary(Axis axis);
};

// Throws InputError.
Plan read_plan(const std::filesystem::path& file);

struct Candidate {
  std::vector<std::string> values;  // one for each axis
  std::optional<pipeline::Design> design;
  std::string refusal;  // why there is no design
};

struct Candidates {
  std::vector<Candidate> all;         // the last axis changes fastest
  std::vector<std::string> warnings;  // those that every design draws
  bool sets_xlen = false;
  std::set<std::string> corrected_presets{};  // those that designs are built on, and that have changed since 0.1
  bool are_as_released = false;               // those presets are used as version 0.1 had them
};

// Throws InputError for a key or a value that is wrong in itself, or if no combination can be built.
// If one design needs a preset as it was released, all are built on the released presets, so that they can be compared.
Candidates expand(const Plan& plan);
// The designs that version 0.1 made of the plan, as far as it could.
Candidates expand_as_released(const Plan& plan);

}  // namespace fpusim::analysis::sweep
