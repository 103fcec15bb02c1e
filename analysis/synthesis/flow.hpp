// The two tools: Yosys maps a block to a library's cells, and OpenSTA times it. Their results are cached.
#pragma once

#include <filesystem>
#include <functional>
#include <span>

#include "analysis/synthesis/blocks.hpp"
#include "analysis/synthesis/cells.hpp"
#include "support/cache.hpp"

namespace fpusim::analysis {

struct Cost {
  double area = 0;    // in the library's unit, µm² by custom
  double period = 0;  // ns
};

struct MappedBlock {
  std::vector<Cost> cycles;  // of the block on its own
  std::filesystem::path netlist;
};

// Each end is a flip-flop, such as fma0_f64/round__12, or a pin of the FPU.
struct CriticalPath {
  double period;
  std::string start;
  std::string end;
};

// Everything throws InputError, with the tool's own words if one failed. Any thread may use it.
class Flow {
 public:
  using Notify = std::function<void(std::string_view)>;

  Flow(Cells cells, Notify notify);

  // Tells flows apart: their library, tools, scripts and RTL.
  const Digest& digest() const { return digest_; }
  const Library& library() const { return cells_.library; }

  // `inner` are the blocks inside this one, which are left out of it.
  MappedBlock map(const Block& block, std::span<const Block> inner = {}) const;
  // Through all the blocks, wired together.
  CriticalPath time(std::span<const Block> blocks, std::span<const MappedBlock> mapped) const;
  // The same, as an ASCII AIGER file: each cell is replaced by the function that the library gives it.
  std::filesystem::path gates(std::span<const Block> blocks, std::span<const MappedBlock> mapped) const;

 private:
  Digest digest_of(std::span<const MappedBlock> mapped) const;
  void run_yosys(const std::string& script, const std::filesystem::path& folder) const;
  std::string run_timer(const std::string& top, const std::string& queries, const std::filesystem::path& folder) const;

  Cells cells_;
  Notify notify_;
  Digest digest_;
};

}  // namespace fpusim::analysis
