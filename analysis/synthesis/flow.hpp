// The two tools: Yosys maps a block to a library's cells, and OpenSTA times it. Their results are cached.
#pragma once

#include <filesystem>
#include <functional>
#include <span>

#include "analysis/synthesis/blocks.hpp"
#include "support/cache.hpp"

namespace fpusim::analysis {

struct Library {
  std::filesystem::path liberty;  // if empty, OSU's 0.18 µm cells
  std::string driver;             // the cell that drives each input; if empty, BUFX2 for OSU and none for another
};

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

  Flow(Library library, Notify notify);

  // Tells flows apart: their library, tools, scripts and RTL.
  const Digest& digest() const { return digest_; }
  const Library& library() const { return library_; }

  // `inner` are the blocks inside this one, which are left out of it.
  MappedBlock map(const Block& block, std::span<const Block> inner = {}) const;
  // Through all the blocks, wired together.
  CriticalPath time(std::span<const Block> blocks, std::span<const MappedBlock> mapped) const;

 private:
  void run_yosys(const std::string& script, const std::filesystem::path& folder) const;
  std::string run_timer(const std::string& top, const std::string& queries, const std::filesystem::path& folder) const;

  Library library_;
  Notify notify_;
  Digest digest_;
};

}  // namespace fpusim::analysis
