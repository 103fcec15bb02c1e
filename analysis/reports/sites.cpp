#include "analysis/reports/sites.hpp"

#include <fmt/core.h>

namespace fpusim::analysis {

std::string Site::place(const isa::Symbols& symbols) const {
  const std::string described = symbols.describe(pc);
  return described.empty() ? fmt::format("{:#x}", pc) : described;
}

Json Site::json(const isa::Symbols& symbols) const {
  // An address is text, since a reader may hold numbers in 53 bits.
  return {{"pc", fmt::format("{:#x}", pc)}, {"place", place(symbols)}, {"instruction", text()}};
}

}  // namespace fpusim::analysis
