// Times many designs on one execution of a program, for a sweep and for --what-if.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "analysis/reports/totals.hpp"
#include "traces/replay/region.hpp"

namespace fpusim::host {
class FastEngine;
}

namespace fpusim::analysis {

// What one design made of a program.
struct Timed {
  Totals totals;
  std::uint64_t watched_cycles = 0;
  std::string failure;  // of the program; empty if it did not fail
};

// A fast engine for each design. They share an architecture.
class SharedTiming {
 public:
  // The cycles of the instructions at the addresses `watched`, which are in order, are also counted apart.
  SharedTiming(std::span<const pipeline::Design> designs, const isa::Architecture& architecture,
               std::span<const std::uint64_t> watched = {});
  ~SharedTiming();

  // What a walk must have.
  const isa::Notes& notes() const { return notes_; }
  void time(const isa::Batch& batch);
  // That of the first design.
  std::uint64_t cycle_count() const;
  // Once the batch that ends the run has been timed.
  std::vector<Timed> results() const;

 private:
  class WatchedCycles;
  struct Rider;

  std::vector<std::unique_ptr<Rider>> riders_;
  isa::Notes notes_;
};

// A run that can be made again and again. What the program prints is dropped.
struct Execution {
  std::filesystem::path path;
  isa::ProgramOptions program;
  traces::RegionOptions region;
  std::filesystem::path input = "/dev/null";  // what the program reads
  std::span<const std::uint64_t> watched{};
};

// Executes the program once; or once for each design if it reads the cycle count, since it may then take another
// course on each. Gives nothing if region.stop was set meanwhile. Throws InputError.
std::vector<Timed> time_designs(const Execution& execution, std::span<const pipeline::Design> designs);

}  // namespace fpusim::analysis
