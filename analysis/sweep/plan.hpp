// What a sweep covers: programs, and every combination of the values of some keys.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "isa/program.hpp"
#include "pipeline/design/config.hpp"
#include "traces/replay/region.hpp"

namespace fpusim::analysis::sweep {

struct Axis {
  std::string key;  // a design's key; "config" for the presets and files to start from; "compiler"; or "cflags"
  std::vector<std::string> values;
  std::string place;  // where it was given, to start a message with

  bool changes_build() const { return key == "compiler" || key == "cflags"; }

  // Both throw InputError. A value may be a range such as 1..8, a {table} or a [list].
  void add_value(std::string_view text);
  void add_values(std::string_view text);  // "V1,V2"
};

// From "KEY=V1,V2". Throws InputError.
Axis parse_axis(const std::string& text);

// A program, with how it is built and run, and which part of its run is timed.
struct Workload {
  std::string name;
  std::string file;  // or a kernel of the suite
  isa::ProgramOptions options;
  traces::RegionOptions region;
  double weight = 1;  // in means over the programs
};

struct Plan {
  std::vector<Workload> programs;
  Workload usual;  // what each program starts from
  std::string config = "default";
  std::vector<pipeline::Setting> settings;
  std::vector<Axis> axes;
  std::vector<pipeline::Setting> baseline;  // values of the varied keys, as --baseline takes them
  bool synthesize = false;

  // Adds a program as `usual` has it, or one for each kernel if the file is "suite". Returns those added.
  std::span<Workload> add_programs(const std::string& file);
  // Adds an axis. Throws InputError if it overrides an earlier one, or the sweep grows too large.
  void vary(Axis axis);

  // Designs are numbered so that the last axis changes fastest. The stride is the step to an axis's next value.
  std::size_t stride(std::size_t axis) const;
  std::size_t value_index(std::size_t design, std::size_t axis) const {
    return design / stride(axis) % axes[axis].values.size();
  }
};

// The number of the design that Plan::baseline names. A key that it leaves out has its first value. Throws InputError.
std::size_t baseline_of(const Plan& plan);

// Throws InputError.
Plan read_plan(const std::filesystem::path& file);

struct Candidate {
  std::vector<std::string> values;  // one for each axis
  std::optional<pipeline::Design> design;
  std::string refusal;  // why there is no design
};

// "fma.latency=3 add.count=1"
std::string describe(const Plan& plan, const Candidate& candidate);
// With the candidate's compiler and flags, if those are varied.
Workload as_built(const Plan& plan, const Candidate& candidate, Workload program);

struct Candidates {
  std::vector<Candidate> all;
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
