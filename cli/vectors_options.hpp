// Options that calc and vectors share.
#pragma once

#include <memory>
#include <string>

#include "cli/options.hpp"
#include "testbench/vectors/engine.hpp"

namespace fpusim::cli {

// What decides a result besides the operands.
struct ArithmeticOptions {
  std::string rounding;
  std::string tininess;
  std::string profile = "riscv";
  std::string x87_precision = "80";
  std::vector<std::string> trap_lists;
  bool exact = false;
  bool flush_to_zero = false;
  bool denormals_are_zero = false;
  bool default_nan = false;

  void declare(Command& command);
  ieee754::Environment environment() const;
  ieee754::Flags traps() const;
  testbench::Setting setting(const std::string& operation) const;
};

// --engine, with --config, --set and the library of a netlist.
struct EngineOptions {
  std::string name = "golden";
  DesignOptions design;
  LibrarySpec library;

  void declare(Command& command);
  // Warns if a design was given that the engine will not look at.
  void warn_of_unused_design() const;
  std::unique_ptr<testbench::VectorEngine> make(const pipeline::Design& loaded) const;
};

}  // namespace fpusim::cli
