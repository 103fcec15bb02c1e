// A run's cycles by source line and by loop, and its FLOP a cycle.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/profile/loops.hpp"
#include "analysis/profile/source_text.hpp"
#include "isa/debug_info.hpp"

namespace fpusim::analysis {

class CodeReport {
 public:
  // `cycles` is the whole run's. The symbols must outlive this object.
  CodeReport(Profile profile, std::uint64_t cycles, const pipeline::Design& design, const isa::Symbols& symbols);

  // Every line, so that two runs can be compared, and the `rows` hottest loops.
  Json json(std::size_t rows) const;
  // For the page: the text around those lines, and the instructions of each.
  Json annotation_json() const;
  // The line with the most cycles. It has no name if there is no debug information.
  HotLine hottest_line() const;

 private:
  using Position = std::pair<std::string, int>;  // a file and a line

  struct Sum {
    std::uint64_t instructions = 0;
    std::uint64_t flop = 0;
    Cycles cycles;

    void add(const Executed& executed);
    Json json() const;
  };

  struct Line {
    Position position;
    Sum sum{};
    std::uint64_t inlined_cycles = 0;    // of the code that was inlined at this line
    std::vector<std::size_t> members{};  // its own instructions
    // The hottest instruction that has this line among its frames, and which frame that is.
    std::size_t hottest = 0;
    std::size_t frame = 0;
  };

  void total_lines();
  Json line_json(const Line& line) const;
  Json instruction_json(std::size_t index) const;
  Json loop_json(const Loop& loop, const Sum& sum) const;
  Json loops_json(std::size_t rows) const;
  Json excerpts_json() const;

  Profile profile_;
  std::uint64_t cycles_;
  pipeline::Design design_;
  const isa::Symbols& symbols_;
  std::vector<std::vector<isa::SourceFrame>> frames_;  // of each instruction of the profile
  std::vector<Line> lines_;                            // hottest first
  std::vector<Loop> loops_;
  mutable SourceText source_;
};

// The tables for a terminal, from CodeReport::json().
std::string code_text(const Json& report, std::uint64_t cycles, std::size_t rows);

// "nbody.c:42", for an object with `file` and `line`.
std::string short_position(const Json& line);

}  // namespace fpusim::analysis
