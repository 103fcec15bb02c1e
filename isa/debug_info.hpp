// Source lines for addresses, from DWARF. Nothing is read until it is asked for, and what is damaged counts as absent.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "isa/symbols.hpp"

namespace fpusim::isa {

struct SourceFrame {
  std::string file;
  int line = 0;
  std::string function;  // as the source names it; empty if that is unknown
};

class DebugInfo {
 public:
  explicit DebugInfo(const Symbols& symbols);
  ~DebugInfo();

  // The instruction's own line, and then each call that it was inlined at, from the innermost outwards.
  // Empty if it has no line.
  std::vector<SourceFrame> frames_at(std::uint64_t address);

 private:
  class Module;
  std::vector<std::unique_ptr<Module>> modules_;
};

}  // namespace fpusim::isa
